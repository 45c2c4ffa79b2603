/** Build steps that prepare the jars of the launcher and of a release. */
@NullMarked
package org.frsim.app.packaging;

import org.jspecify.annotations.NullMarked;
