/** The network, on the command line. */
@NullMarked
package org.frsim.app.net;

import org.jspecify.annotations.NullMarked;
