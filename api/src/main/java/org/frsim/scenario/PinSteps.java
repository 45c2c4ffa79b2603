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
  static final List<StepType> KINDS =
      List.of(
          StepType.of("set-pin", PinSteps::setPin, "level"),
          StepType.of("expect-pin", PinSteps::expectPin, "level"),
          StepType.of("set-analog", PinSteps::setAnalog, "level"),
          StepType.of("press", (value, step) -> withButton(value, Button::press)),
          StepType.of("release", (value, step) -> withButton(value, Button::release)),
          StepType.of("expect-led", PinSteps::expectLed, "state"));

  private PinSteps() {}

  private static Consumer<StepContext> setPin(Node value, Node step) {
    String name = value.text();
    String level = step.get("level").oneOf(List.of("high", "low", "released"));
    return level.equals("released")
        ? context -> context.board().pin(name).release()
        : context -> context.board().pin(name).drive(level.equals("high"));
  }

  private static Consumer<StepContext> expectPin(Node value, Node step) {
    String name = value.text();
    boolean high = StepValues.is(step.get("level"), "high", "low");
    return context -> context.board().pin(name).expect(high);
  }

  private static Consumer<StepContext> setAnalog(Node value, Node step) {
    byte[] message;
    try {
      message = AnalogConnector.message(value.text(), step.get("level").text());
    } catch (IllegalArgumentException e) {
      throw value.error(String.valueOf(e.getMessage()));
    }
    return context -> analogPort(context.board()).send(message);
  }

  private static Port analogPort(Board board) {
    try {
      return board.port(AnalogConnector.PORT);
    } catch (FrsimException e) {
      throw new FrsimException("the board has no analogue inputs", e);
    }
  }

  private static Consumer<StepContext> withButton(Node value, Consumer<Button> action) {
    String name = value.text();
    return context -> action.accept(context.board().button(name));
  }

  private static Consumer<StepContext> expectLed(Node value, Node step) {
    String name = value.text();
    boolean lit = StepValues.is(step.get("state"), "lit", "dark");
    return context -> context.board().led(name).expect(lit);
  }
}
