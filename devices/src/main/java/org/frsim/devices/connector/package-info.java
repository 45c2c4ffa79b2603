/** A board's typed connectors, by which front ends reach it without knowing its chip. */
@NullMarked
package org.frsim.devices.connector;

import org.jspecify.annotations.NullMarked;
