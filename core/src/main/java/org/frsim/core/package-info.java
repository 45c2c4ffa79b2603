/** The machine: a CPU, a bus and virtual time, to which a board adds its devices. */
@NullMarked
package org.frsim.core;

import org.jspecify.annotations.NullMarked;
