/** Ways to observe a run without changing it: trace, coverage, profile, waveforms and stack use. */
@NullMarked
package org.frsim.debug.analysis;

import org.jspecify.annotations.NullMarked;
