/** Short, seeded runs of the Jazzer fuzzer on the parsers. */
@NullMarked
package org.frsim.system.fuzz;

import org.jspecify.annotations.NullMarked;
