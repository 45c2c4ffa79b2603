/** Images and debug information, judged by GNU binutils and fuzzed. */
@NullMarked
package org.frsim.system.images;

import org.jspecify.annotations.NullMarked;
