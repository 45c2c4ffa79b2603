package org.frsim.app.cli;

import java.util.List;

/** One of the program's commands, such as {@code run}. An instance serves one call. */
public interface Command {
  /**
   * How a command is called.
   *
   * @param operands their label in the help, such as {@code IMAGE}
   */
  record Usage(String summary, String operands, String aboutOperands, int fewest, int most) {}

  Usage usage();

  List<Option> options();

  /** Runs once the options are filled in, and returns the exit status. */
  int execute(List<String> operands);
}
