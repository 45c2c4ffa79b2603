/** Debug information in DWARF 2 to 5: lines, scopes, variables and types. */
@NullMarked
package org.frsim.images.dwarf;

import org.jspecify.annotations.NullMarked;
