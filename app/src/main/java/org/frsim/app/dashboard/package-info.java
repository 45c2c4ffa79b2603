/**
 * The board in a browser. The page asks, and the board never waits for it: what passes is kept in
 * bounded feeds, and each request is a short task on the board's thread.
 */
@NullMarked
package org.frsim.app.dashboard;

import org.jspecify.annotations.NullMarked;
