/**
 * Decides what to compile: the profile, basic blocks, the choice of a region, and flow analysis. It
 * knows nothing of JVM bytecode.
 */
@NullMarked
package org.frsim.core.jit.plan;

import org.jspecify.annotations.NullMarked;
