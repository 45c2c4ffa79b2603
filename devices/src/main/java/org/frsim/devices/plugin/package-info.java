/** What a user's own device is written against. Like {@code org.frsim.api}, it stays stable. */
@NullMarked
package org.frsim.devices.plugin;

import org.jspecify.annotations.NullMarked;
