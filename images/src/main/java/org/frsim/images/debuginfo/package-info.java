/** Source lines, scopes, variables and types, in one model that the reader of each format fills. */
@NullMarked
package org.frsim.images.debuginfo;

import org.jspecify.annotations.NullMarked;
