/** Coverage, profiles and traces of compiled programs, through the command line. */
@NullMarked
package org.frsim.system.analysis;

import org.jspecify.annotations.NullMarked;
