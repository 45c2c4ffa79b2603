/** Parsing of the {@code --net} option's value. */
@NullMarked
package org.frsim.net.spec;

import org.jspecify.annotations.NullMarked;
