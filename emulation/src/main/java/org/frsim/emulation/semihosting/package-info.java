/** Semihosting (host calls): firmware's use of the host's streams and files through INT #10. */
@NullMarked
package org.frsim.emulation.semihosting;

import org.jspecify.annotations.NullMarked;
