/** Traces, coverage and profiles, on the command line. */
@NullMarked
package org.frsim.app.analysis;

import org.jspecify.annotations.NullMarked;
