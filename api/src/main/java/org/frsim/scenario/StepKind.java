package org.frsim.scenario;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.frsim.emulation.yaml.Node;

/**
 * A kind of step.
 *
 * @param keys those that may stand beside its name, besides the ones that every step takes
 */
record StepKind(String name, List<String> keys, Reader reader) {
  /** Checks a step as written, and returns what it does. */
  interface Reader {
    Consumer<Stage> read(Node value, Node step);
  }

  static StepKind of(String name, Reader reader, String... keys) {
    return new StepKind(name, List.of(keys), reader);
  }

  static List<StepKind> all() {
    return Stream.of(
            TerminalSteps.KINDS,
            PinSteps.KINDS,
            NetworkSteps.KINDS,
            MemorySteps.KINDS,
            RunSteps.KINDS)
        .flatMap(List::stream)
        .toList();
  }
}
