/**
 * One run of firmware under {@code run}, {@code demo} or {@code debug}, and what attaches to it.
 */
@NullMarked
package org.frsim.app.run;

import org.jspecify.annotations.NullMarked;
