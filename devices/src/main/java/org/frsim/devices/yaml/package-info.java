/** YAML read into a tree that knows its lines, for board files and scenarios. */
@NullMarked
package org.frsim.devices.yaml;

import org.jspecify.annotations.NullMarked;
