/** The text that names a network, as {@code --net} takes it. */
@NullMarked
package org.frsim.net.spec;

import org.jspecify.annotations.NullMarked;
