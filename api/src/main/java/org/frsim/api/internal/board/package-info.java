/** The API's interfaces, implemented on a machine's ports and probes. */
@NullMarked
package org.frsim.api.internal.board;

import org.jspecify.annotations.NullMarked;
