/**
 * The FR instruction set as one table, and the decoder, disassembler and assembler made from it.
 */
@NullMarked
package org.frsim.core.isa;

import org.jspecify.annotations.NullMarked;
