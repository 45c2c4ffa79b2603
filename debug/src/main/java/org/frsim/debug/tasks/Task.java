package org.frsim.debug.tasks;

import org.frsim.debug.stack.CallFrame;
import org.jspecify.annotations.Nullable;

/**
 * A task of the firmware's kernel, as it is at one moment. Firmware with no kernel has one task.
 *
 * @param number from 1, in the order in which tasks were first seen; it is never reused
 * @param name the kernel's name for it, or else that of its first function. It is firmware's text.
 * @param state such as {@code running}, {@code ready}, {@code blocked} or {@code switched out}
 * @param frame its innermost frame, or null if its saved registers could not be found
 */
public record Task(
    int number, String name, String state, boolean running, @Nullable CallFrame frame) {}
