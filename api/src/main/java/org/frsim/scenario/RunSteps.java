package org.frsim.scenario;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.emulation.yaml.Node;

/** The steps that run or reset the board, or check how its run ended. */
final class RunSteps {
  /** The names of the steps that take no value. */
  static final Set<String> WITHOUT_VALUE = Set.of("reset", "nmi", "expect-no-broken-rule");

  static final List<StepType> KINDS =
      List.of(
          StepType.of("run", RunSteps::run),
          StepType.of("run-to", RunSteps::runTo),
          StepType.of("reset", (value, step) -> context -> context.board().reset()),
          StepType.of("nmi", (value, step) -> context -> context.board().nmi()),
          StepType.of("expect-exit", RunSteps::exit),
          StepType.of("expect-no-broken-rule", (value, step) -> RunSteps::expectNoBrokenRule));

  private RunSteps() {}

  static void expectExit(Board board, int wanted) {
    int status = board.runToExit();
    if (status != wanted) {
      throw new ExpectationError("exit status " + wanted, "exit status " + status);
    }
  }

  private static Consumer<StepContext> run(Node value, Node step) {
    Duration time = StepValues.duration(value);
    return context -> context.board().runFor(time);
  }

  private static Consumer<StepContext> runTo(Node value, Node step) {
    String function = value.text();
    if (Character.isDigit(function.isEmpty() ? ' ' : function.charAt(0))) {
      int address = (int) value.number(0, 0xFFFF_FFFFL);
      return context -> context.board().runTo(address);
    }
    return context -> context.board().runTo(function);
  }

  private static Consumer<StepContext> exit(Node value, Node step) {
    int status = (int) value.number(Integer.MIN_VALUE, Integer.MAX_VALUE);
    return context -> expectExit(context.board(), status);
  }

  private static void expectNoBrokenRule(StepContext context) {
    List<String> broken = context.board().brokenRules();
    if (!broken.isEmpty()) {
      throw new ExpectationError("no broken rule", broken.get(0));
    }
  }
}
