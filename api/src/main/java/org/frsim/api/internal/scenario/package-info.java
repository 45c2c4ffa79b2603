/** What {@code frsim test} runs: scenario files and self-checking images, and their results. */
@NullMarked
package org.frsim.api.internal.scenario;

import org.jspecify.annotations.NullMarked;
