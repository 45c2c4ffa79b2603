/** HTTP requests to a board, made in board time from the user network's gateway. */
@NullMarked
package org.frsim.api.internal.net;

import org.jspecify.annotations.NullMarked;
