/** The dashboard in a real browser, and the demo that opens it. */
@NullMarked
package org.frsim.system.dashboard;

import org.jspecify.annotations.NullMarked;
