/** YAML files as trees whose nodes know their file and line, for error messages. */
@NullMarked
package org.frsim.emulation.yaml;

import org.jspecify.annotations.NullMarked;
