/** The benchmarks. {@code bench/run} finds each class here whose name ends in Benchmark. */
@NullMarked
package org.frsim.bench;

import org.jspecify.annotations.NullMarked;
