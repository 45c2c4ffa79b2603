package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.frsim.scenario.XmodemSender;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sends files to the receivers of lrzsz. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class XmodemTest {
  /** 40,000 bytes in short blocks make the block number wrap around. */
  @ParameterizedTest
  @CsvSource({"rx a.bin, 40000, 128", "rx -c a.bin, 3000, 1024", "rb, 5001, 1024", "rb, 0, 1024"})
  void lrzszReceivesTheFile(String command, int size, int blockSize, @TempDir Path directory)
      throws Exception {
    byte[] content = new byte[size];
    new Random(size).nextBytes(content);
    Process receiver =
        new ProcessBuilder(command.split(" "))
            .directory(directory.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      XmodemSender sender = new XmodemSender(new Pipes(receiver));
      if (command.equals("rb")) {
        sender.sendYmodem("a.bin", content, blockSize);
      } else {
        sender.sendXmodem(content, blockSize);
      }
      assertThat(receiver.waitFor()).isZero();
    } finally {
      receiver.destroy();
    }
    byte[] received = Files.readAllBytes(directory.resolve("a.bin"));
    assertThat(command.equals("rb") ? received : Arrays.copyOf(received, size)).isEqualTo(content);
  }

  private record Pipes(Process process) implements XmodemSender.SerialLine {
    @Override
    public void send(byte[] bytes) {
      try {
        process.getOutputStream().write(bytes);
        process.getOutputStream().flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public int awaitAny(String description, int... wanted) {
      try {
        int next = process.getInputStream().read();
        assertThat(wanted).as(description).contains(next);
        return next;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** The receiver's messages go to stderr, so nothing but the protocol is on this line. */
    @Override
    public boolean staysQuiet(Duration time) {
      return true;
    }
  }
}
