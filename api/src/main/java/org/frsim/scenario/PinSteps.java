package org.frsim.scenario;

import java.util.List;
import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.Button;
import org.frsim.api.FrsimException;
import org.frsim.api.Port;
import org.frsim.devices.connector.AnalogConnector;
import org.frsim.emulation.yaml.Node;

/** The steps for pins, analogue inputs, LEDs and buttons. */
final class PinSteps {
  static final List<StepKind> KINDS =
      List.of(
          StepKind.of("set-pin", PinSteps::setPin, "level"),
          StepKind.of("expect-pin", PinSteps::expectPin, "level"),
          StepKind.of("set-analog", PinSteps::setAnalog, "level"),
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

  private static Consumer<Stage> setAnalog(Node value, Node step) {
    byte[] message;
    try {
      message = AnalogConnector.message(value.text(), step.get("level").text());
    } catch (IllegalArgumentException e) {
      throw value.error(String.valueOf(e.getMessage()));
    }
    return stage -> analogPort(stage.board()).send(message);
  }

  private static Port analogPort(Board board) {
    try {
      return board.port(AnalogConnector.PORT);
    } catch (FrsimException e) {
      throw new FrsimException("the board has no analogue inputs", e);
    }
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
