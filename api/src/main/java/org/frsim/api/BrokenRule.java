package org.frsim.api;

/** A place where firmware broke one of its chip's rules. */
public interface BrokenRule {
  /** The rule's name, such as {@code access-width}. */
  String name();

  /** The instruction that broke it, or the one about to run if a device found it later. */
  int pc();

  /** What happened, naming the register and field. */
  String detail();

  /** Where the chip's manual states the rule. */
  String section();
}
