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

  static final List<StepKind> KINDS =
      List.of(
          StepKind.of("run", RunSteps::run),
          StepKind.of("run-to", RunSteps::runTo),
          StepKind.of("reset", (value, step) -> stage -> stage.board().reset()),
          StepKind.of("nmi", (value, step) -> stage -> stage.board().nmi()),
          StepKind.of("expect-exit", RunSteps::exit),
          StepKind.of("expect-no-broken-rule", (value, step) -> RunSteps::expectNoBrokenRule));

  private RunSteps() {}

  static void expectExit(Board board, int wanted) {
    int status = board.runToExit();
    if (status != wanted) {
      throw new ExpectationError("exit status " + wanted, "exit status " + status);
    }
  }

  private static Consumer<Stage> run(Node value, Node step) {
    Duration time = Values.duration(value);
    return stage -> stage.board().runFor(time);
  }

  private static Consumer<Stage> runTo(Node value, Node step) {
    String function = value.text();
    if (Character.isDigit(function.isEmpty() ? ' ' : function.charAt(0))) {
      int address = (int) value.number(0, 0xFFFF_FFFFL);
      return stage -> stage.board().runTo(address);
    }
    return stage -> stage.board().runTo(function);
  }

  private static Consumer<Stage> exit(Node value, Node step) {
    int status = (int) value.number(Integer.MIN_VALUE, Integer.MAX_VALUE);
    return stage -> expectExit(stage.board(), status);
  }

  private static void expectNoBrokenRule(Stage stage) {
    List<String> broken = stage.board().brokenRules();
    if (!broken.isEmpty()) {
      throw new ExpectationError("no broken rule", broken.get(0));
    }
  }
}
