/** Finds and runs the benchmarks, times processes for them, and reports figures against targets. */
@NullMarked
package org.frsim.bench.harness;

import org.jspecify.annotations.NullMarked;
