/** Unknown hardware: what firmware is polling, and the search for stubs that get it further. */
@NullMarked
package org.frsim.emulation.probe;

import org.jspecify.annotations.NullMarked;
