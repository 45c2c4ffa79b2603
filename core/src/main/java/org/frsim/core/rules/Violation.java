package org.frsim.core.rules;

/**
 * One breach of a rule.
 *
 * @param pc the instruction that broke it, or the one about to run if a device found it later
 * @param section where the manual states the rule, such as "core manual 6.6"
 * @param detail what happened, naming the register and field
 */
public record Violation(Rule rule, int pc, String section, String detail) {}
