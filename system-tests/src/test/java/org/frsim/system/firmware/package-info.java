/** The firmware kit and the demos built with it. */
@NullMarked
package org.frsim.system.firmware;

import org.jspecify.annotations.NullMarked;
