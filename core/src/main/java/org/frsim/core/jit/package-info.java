/**
 * The JIT: hot FR code becomes JVM classes. {@code Jit} interprets, profiles and dispatches; {@code
 * Planner} picks a region's blocks; {@code RegionCompiler} turns them into one method.
 */
@NullMarked
package org.frsim.core.jit;

import org.jspecify.annotations.NullMarked;
