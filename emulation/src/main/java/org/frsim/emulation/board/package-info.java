/** Board files, and building the boards that they describe. */
@NullMarked
package org.frsim.emulation.board;

import org.jspecify.annotations.NullMarked;
