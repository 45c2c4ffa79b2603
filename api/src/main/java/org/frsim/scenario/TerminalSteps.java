package org.frsim.scenario;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.frsim.api.Board;
import org.frsim.api.SerialError;
import org.frsim.api.Terminal;
import org.frsim.emulation.yaml.Node;

/** The steps that type text, wait for it or forbid it. */
final class TerminalSteps {
  private static final int MAX_PATTERN = 1024;

  static final List<StepType> KINDS =
      List.of(
          StepType.of("expect", (value, step) -> withText(value, step, Terminal::expect), "uart"),
          StepType.of("forbid", TerminalSteps::forbid),
          StepType.of("type-with-error", TerminalSteps::typeWithError, "error", "uart"),
          StepType.of("match", TerminalSteps::match, "uart"),
          StepType.of("type", (value, step) -> withText(value, step, Terminal::type), "uart"));

  private TerminalSteps() {}

  private static Consumer<StepContext> withText(
      Node value, Node step, BiConsumer<Terminal, String> action) {
    String text = text(value);
    return on(step, terminal -> action.accept(terminal, text));
  }

  private static Consumer<StepContext> typeWithError(Node value, Node step) {
    byte[] bytes = text(value).getBytes(StandardCharsets.UTF_8);
    SerialError error = step.get("error").choice(SerialError.class);
    return on(
        step,
        terminal -> {
          for (byte character : bytes) {
            terminal.sendWithError(character, error);
          }
        });
  }

  private static Consumer<StepContext> match(Node value, Node step) {
    if (text(value).length() > MAX_PATTERN) {
      throw value.error("the pattern is longer than the limit of " + MAX_PATTERN + " characters");
    }
    try {
      Pattern pattern = Pattern.compile(value.text(), Pattern.MULTILINE);
      return on(step, terminal -> terminal.expect(pattern));
    } catch (PatternSyntaxException e) {
      throw value.error("not a regular expression: " + e.getDescription());
    }
  }

  private static Consumer<StepContext> forbid(Node value, Node step) {
    List<String> texts = texts(value);
    return context -> context.texts().forbid(step.where(), context.board(), texts);
  }

  /** One text, or a list of them. */
  static List<String> texts(Node value) {
    return (value.isList() ? value.list() : List.of(value))
        .stream().map(TerminalSteps::text).toList();
  }

  private static String text(Node value) {
    if (value.text().isEmpty()) {
      throw value.expected("some text");
    }
    return value.text();
  }

  /** Applies an action to the terminal that the step chooses with its key {@code uart}. */
  static Consumer<StepContext> on(Node step, Consumer<Terminal> action) {
    Optional<String> chosen = step.find("uart").map(Node::text);
    return context -> action.accept(terminalOf(context.board(), chosen));
  }

  /** By its number or its name, {@code stdio} included. The default is the board's console. */
  private static Terminal terminalOf(Board board, Optional<String> chosen) {
    return chosen
        .map(
            uart ->
                uart.matches("[0-9]{1,3}") ? board.uart(Integer.parseInt(uart)) : board.uart(uart))
        .orElseGet(board::console);
  }
}
