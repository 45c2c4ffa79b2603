/**
 * A kernel's tasks, found from its switches of stack. Symbols add names and states for the kernels
 * that are known here.
 */
@NullMarked
package org.frsim.debug.tasks;

import org.jspecify.annotations.NullMarked;
