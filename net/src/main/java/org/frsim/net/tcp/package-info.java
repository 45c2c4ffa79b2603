/**
 * The user network's TCP. It is cautious because its peer is a small board: it sends little at
 * first, acknowledges at once, and repairs loss within milliseconds of board time.
 */
@NullMarked
package org.frsim.net.tcp;

import org.jspecify.annotations.NullMarked;
