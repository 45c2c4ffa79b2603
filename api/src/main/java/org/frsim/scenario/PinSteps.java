package org.frsim.scenario;

import java.util.List;
import java.util.function.Consumer;
import org.frsim.api.Button;
import org.frsim.emulation.yaml.Node;

/** The steps for pins, LEDs and buttons. */
final class PinSteps {
  static final List<StepKind> KINDS =
      List.of(
          StepKind.of("set-pin", PinSteps::setPin, "level"),
          StepKind.of("expect-pin", PinSteps::expectPin, "level"),
          StepKind.of("press", (value, step) -> withButton(value, Button::press)),
          StepKind.of("release", (value, step) -> withButton(value, Button::release)),
          StepKind.of("expect-led", PinSteps::expectLed, "state"));

  private PinSteps() {}

  private static Consumer<Stage> setPin(Node value, Node step) {
    String name = value.text();
    String level = step.get("level").oneOf(List.of("high", "low", "released"));
    return level.equals("released")
        ? stage -> stage.board().pin(name).release()
        : stage -> stage.board().pin(name).drive(level.equals("high"));
  }

  private static Consumer<Stage> expectPin(Node value, Node step) {
    String name = value.text();
    boolean high = Values.is(step.get("level"), "high", "low");
    return stage -> stage.board().pin(name).expect(high);
  }

  private static Consumer<Stage> withButton(Node value, Consumer<Button> action) {
    String name = value.text();
    return stage -> action.accept(stage.board().button(name));
  }

  private static Consumer<Stage> expectLed(Node value, Node step) {
    String name = value.text();
    boolean lit = Values.is(step.get("state"), "lit", "dark");
    return stage -> stage.board().led(name).expect(lit);
  }
}
