/** The CPU and the disassembler, against outside programs and tools. */
@NullMarked
package org.frsim.system.cpu;

import org.jspecify.annotations.NullMarked;
