/**
 * Ethernet outside the board: links, a switch, and the time that they share. A network runs on one
 * thread, in board time, so that it repeats exactly unless a host socket feeds it.
 */
@NullMarked
package org.frsim.net;

import org.jspecify.annotations.NullMarked;
