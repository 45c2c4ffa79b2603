package org.frsim.emulation;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.frsim.core.Stop;
import org.frsim.core.port.OutputPort;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Looks for any of some texts in what a board writes to its serial ports and through semihosting. A
 * watch that ends the run lets the firmware finish the line first, as the rest usually says why.
 */
public final class OutputWatch {
  /** How long the rest of the line may take, since a prompt has no line end. */
  private static final long LINE_NANOS = 100_000_000;

  private static final int MAX_LINE = 400;

  private final EmulatedBoard board;
  private final List<String> texts;
  private final List<String> encodedTexts;
  private final int longest;
  private final boolean endsRun;
  private @Nullable PortOutput matched;
  private String matchedText = "";

  /** Starts to watch. Only output from now on counts. */
  public OutputWatch(EmulatedBoard board, List<String> texts, boolean endsRun) {
    this.board = board;
    this.texts = List.copyOf(texts);
    this.endsRun = endsRun;
    encodedTexts =
        texts.stream()
            .map(
                text ->
                    new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1))
            .toList();
    longest = encodedTexts.stream().mapToInt(String::length).max().orElse(0);
    for (SerialConnector port : board.connectors().serialPorts()) {
      watch(port.name(), port.fromBoard());
    }
    watch("stdout", board.standardOutput());
    watch("stderr", board.standardError());
  }

  public boolean hasMatched() {
    return matched != null;
  }

  /** The text that appeared and where, such as {@code "FAIL" on uart0}. */
  public String describeMatch() {
    return Text.quoted(matchedText) + " on " + Objects.requireNonNull(matched).name;
  }

  /** The line in which the text appeared. */
  public String matchedLine() {
    String bytes = Objects.requireNonNull(matched).recent.toString().stripTrailing();
    return new String(
        bytes.substring(bytes.lastIndexOf('\n') + 1).getBytes(StandardCharsets.ISO_8859_1),
        StandardCharsets.UTF_8);
  }

  /** The texts in quotes, such as {@code "PASS" or "OK"}. */
  public String describeTexts() {
    return texts.stream().map(Text::quoted).collect(Collectors.joining(" or "));
  }

  private void watch(String name, @Nullable OutputPort port) {
    if (port != null && !texts.isEmpty()) {
      port.connect(new PortOutput(name));
    }
  }

  private void endRunIn(long nanos) {
    if (endsRun) {
      Scheduler time = board.machine().scheduler();
      board.tightenLimits(RunLimits.untilTick(board, time.now() + time.toTicks(nanos)));
      // The run under way still has the old limit.
      board.machine().stop(Stop.Reason.PAUSED, "");
    }
  }

  /** One port's latest output, with a char for each byte. */
  private final class PortOutput implements Consumer<byte[]> {
    private final String name;
    private final StringBuilder recent = new StringBuilder();
    private boolean lineEnded;

    PortOutput(String name) {
      this.name = name;
    }

    @Override
    public void accept(byte[] message) {
      for (int i = 0;
          i < message.length && (matched == null || (matched == this && !lineEnded));
          i++) {
        append((char) (message[i] & 0xff));
      }
    }

    private void append(char character) {
      if (recent.length() > 2 * (longest + MAX_LINE)) {
        recent.delete(0, longest + MAX_LINE);
      }
      recent.append(character);
      for (int i = 0; i < texts.size() && matched == null; i++) {
        String text = encodedTexts.get(i);
        if (text.charAt(text.length() - 1) == character
            && recent.indexOf(text, recent.length() - text.length()) >= 0) {
          matched = this;
          matchedText = texts.get(i);
          endRunIn(LINE_NANOS);
        }
      }
      if (matched == this && character == '\n') {
        lineEnded = true;
        endRunIn(0);
      }
    }
  }
}
