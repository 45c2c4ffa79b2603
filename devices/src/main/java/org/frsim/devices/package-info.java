/**
 * The blocks of the MB91403 and the parts around it, one package each, and the boards that wire
 * them.
 */
@NullMarked
package org.frsim.devices;

import org.jspecify.annotations.NullMarked;
