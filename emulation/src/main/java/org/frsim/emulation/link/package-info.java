/** What joins boards to each other and to the outside: Ethernet cables, a switch, and wires. */
@NullMarked
package org.frsim.emulation.link;

import org.jspecify.annotations.NullMarked;
