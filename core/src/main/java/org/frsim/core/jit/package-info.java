/**
 * The JIT engine: it profiles blocks, queues the hot ones for compilation, caches the compiled
 * regions and dispatches between them. The subpackages do the planning ({@code plan}) and the
 * bytecode generation ({@code codegen}), and hold what compiled code calls ({@code runtime}).
 */
@NullMarked
package org.frsim.core.jit;

import org.jspecify.annotations.NullMarked;
