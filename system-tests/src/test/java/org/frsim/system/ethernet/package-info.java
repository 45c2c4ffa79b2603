/** The LAN controller under real firmware and real peers. */
@NullMarked
package org.frsim.system.ethernet;

import org.jspecify.annotations.NullMarked;
