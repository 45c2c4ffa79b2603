/** Debug information in DWARF 2 to 5: lines, scopes, variables, types and call frames. */
@NullMarked
package org.frsim.images.dwarf;

import org.jspecify.annotations.NullMarked;
