/** Behaviour that a board file can give to a stub register, to stand in for unknown hardware. */
@NullMarked
package org.frsim.devices.stub;

import org.jspecify.annotations.NullMarked;
