/**
 * Static analysis of machine code: what a function does to its registers and stack, and where the
 * functions of a stripped image are.
 */
@NullMarked
package org.frsim.debug.code;

import org.jspecify.annotations.NullMarked;
