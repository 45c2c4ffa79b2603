/** Listening for debugger clients, whatever protocol they speak. */
@NullMarked
package org.frsim.debug.server;

import org.jspecify.annotations.NullMarked;
