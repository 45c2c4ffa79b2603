/**
 * The boards in a browser. The page polls, and a board never waits for it: events are kept in
 * bounded logs, and each request is a short task on the emulation's thread. Classes here belong to
 * that thread unless they say otherwise.
 */
@NullMarked
package org.frsim.app.dashboard;

import org.jspecify.annotations.NullMarked;
