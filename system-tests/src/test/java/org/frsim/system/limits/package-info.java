/** Goes past the limits in docs/limits.md, with the program's heap and time capped. */
@NullMarked
package org.frsim.system.limits;

import org.jspecify.annotations.NullMarked;
