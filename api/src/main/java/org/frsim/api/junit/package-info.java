/** Gives JUnit 5 tests a board: see {@link org.frsim.api.junit.Firmware}. */
@NullMarked
package org.frsim.api.junit;

import org.jspecify.annotations.NullMarked;
