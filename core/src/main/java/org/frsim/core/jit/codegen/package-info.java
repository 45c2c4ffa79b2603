/** Translates a planned region into one JVM method. It is the only package that uses ASM. */
@NullMarked
package org.frsim.core.jit.codegen;

import org.jspecify.annotations.NullMarked;
