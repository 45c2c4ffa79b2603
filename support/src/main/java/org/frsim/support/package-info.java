/** Small tools that know nothing of emulation: text, quantities, files, threads and sockets. */
@NullMarked
package org.frsim.support;

import org.jspecify.annotations.NullMarked;
