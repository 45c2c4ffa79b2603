/** Snapshots and recordings as files. docs/snapshots.md describes the format. */
@NullMarked
package org.frsim.debug.snapshot;

import org.jspecify.annotations.NullMarked;
