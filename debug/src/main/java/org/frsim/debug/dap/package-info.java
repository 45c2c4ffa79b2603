/** The Debug Adapter Protocol, by which editors such as VS Code and Neovim debug. */
@NullMarked
package org.frsim.debug.dap;

import org.jspecify.annotations.NullMarked;
