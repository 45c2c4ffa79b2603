/** Snapshots and recordings as files. docs/snapshots.md describes the format. */
@NullMarked
package org.frsim.emulation.snapshot;

import org.jspecify.annotations.NullMarked;
