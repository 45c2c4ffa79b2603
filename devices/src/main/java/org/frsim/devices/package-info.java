/**
 * Models of on-chip blocks and of the parts around a chip, one package each. This package has the
 * types that describe a chip, and the backplane that its blocks share.
 */
@NullMarked
package org.frsim.devices;

import org.jspecify.annotations.NullMarked;
