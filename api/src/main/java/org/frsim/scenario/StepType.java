package org.frsim.scenario;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.frsim.emulation.yaml.Node;

/**
 * A kind of step.
 *
 * @param keys the further keys that it accepts, in addition to {@link Step#COMMON_KEYS}
 */
record StepType(String name, List<String> keys, Reader reader) {
  /** Validates a step, and returns the action that runs it. */
  interface Reader {
    Consumer<StepContext> read(Node value, Node step);
  }

  static StepType of(String name, Reader reader, String... keys) {
    return new StepType(name, List.of(keys), reader);
  }

  static List<StepType> all() {
    return Stream.of(
            TerminalSteps.KINDS,
            TransferSteps.KINDS,
            PinSteps.KINDS,
            NetworkSteps.KINDS,
            MemorySteps.KINDS,
            RunSteps.KINDS)
        .flatMap(List::stream)
        .toList();
  }
}
