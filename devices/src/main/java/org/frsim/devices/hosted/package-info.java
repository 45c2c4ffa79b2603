/** The bare board for programs from a stock compiler link, and the host calls that they make. */
@NullMarked
package org.frsim.devices.hosted;

import org.jspecify.annotations.NullMarked;
