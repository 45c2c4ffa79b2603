/** Networks for boards: a gateway that can ping and call them, a switch, and captures. */
@NullMarked
package org.frsim.api.net;

import org.jspecify.annotations.NullMarked;
