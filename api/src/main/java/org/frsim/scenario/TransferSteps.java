package org.frsim.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.board.PortTerminal;
import org.frsim.emulation.yaml.Node;
import org.frsim.images.Image;
import org.frsim.support.Text;

/** The steps that send a file to a boot loader over a serial port. */
final class TransferSteps {
  static final List<StepType> KINDS =
      List.of(
          StepType.of("send-xmodem", TransferSteps::xmodem, "uart", "block-size"),
          StepType.of("send-ymodem", TransferSteps::ymodem, "uart", "block-size"));

  private static final int MAX_FILE_BYTES = 64 << 20;

  private static final Duration TIME_TO_EXPLAIN = Duration.ofSeconds(5);

  private TransferSteps() {}

  private static Consumer<StepContext> xmodem(Node file, Node step) {
    int blockSize = blockSize(step, XmodemSender.SHORT_BLOCK);
    Path path = existingFile(file);
    return transfer(step, path, (sender, content) -> sender.sendXmodem(content, blockSize));
  }

  private static Consumer<StepContext> ymodem(Node file, Node step) {
    int blockSize = blockSize(step, XmodemSender.LONG_BLOCK);
    Path path = existingFile(file);
    String name = String.valueOf(path.getFileName());
    return transfer(step, path, (sender, content) -> sender.sendYmodem(name, content, blockSize));
  }

  private static int blockSize(Node step, int otherwise) {
    return step.find("block-size")
        .map(size -> Integer.parseInt(size.oneOf(List.of("128", "1024"))))
        .orElse(otherwise);
  }

  private static Path existingFile(Node name) {
    Path path = name.path();
    if (!Files.isRegularFile(path)) {
      throw name.error(
          Text.quoted(path.toString())
              + (Files.exists(path) ? " is not a regular file" : ": no such file"));
    } else if (path.toFile().length() > MAX_FILE_BYTES) {
      throw name.error("the file is larger than the limit of " + (MAX_FILE_BYTES >> 20) + " MiB");
    }
    return path;
  }

  private static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new FrsimException(Text.cause(e));
    }
  }

  private static Consumer<StepContext> transfer(
      Node step, Path file, BiConsumer<XmodemSender, byte[]> action) {
    Consumer<StepContext> send =
        TerminalSteps.on(
            step,
            terminal -> {
              byte[] content = read(file);
              // RedBoot cancels the transfer of an ELF file once it has the last segment.
              int needed = Image.endOfElfSegments(content).orElse(Integer.MAX_VALUE);
              action.accept(
                  new XmodemSender(new TerminalLine((PortTerminal) terminal), needed), content);
            });
    return context -> {
      try {
        send.accept(context);
      } catch (ExpectationError e) {
        // A receiver that gives up prints its reason once the line has been idle for a while.
        StepContext.runForReport(context.board(), TIME_TO_EXPLAIN);
        throw e;
      }
    };
  }

  private record TerminalLine(PortTerminal terminal) implements XmodemSender.SerialLine {
    @Override
    public void send(byte[] bytes) {
      terminal.send(bytes);
    }

    @Override
    public int awaitAny(String description, int... wanted) {
      return terminal.awaitAnyByte(description, wanted);
    }

    @Override
    public boolean staysQuiet(Duration time) {
      return terminal.staysQuiet(time);
    }
  }
}
