/** The dashboard in a real browser. */
@NullMarked
package org.frsim.system.dashboard;

import org.jspecify.annotations.NullMarked;
