/** What the system tests share: the checkout, the shared material, and outside programs. */
@NullMarked
package org.frsim.system.support;

import org.jspecify.annotations.NullMarked;
