/** Machine state as named values: what snapshots, forks and reverse execution are made of. */
@NullMarked
package org.frsim.core.state;

import org.jspecify.annotations.NullMarked;
