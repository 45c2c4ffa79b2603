package org.frsim.api.junit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.frsim.api.Board;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

@Firmware("../firmware/demos/hello/hello.elf")
class FirmwareTest {
  private Board prepared;

  @BeforeEach
  void prepare(Board board) {
    prepared = board;
  }

  @RepeatedTest(2)
  void eachTestHasOneFreshBoard(Board board) {
    assertThat(board).isSameAs(prepared);
    assertThat(board.instructions()).isZero();
    board.uart(0).expect("Hello");
  }

  @RepeatedTest(2)
  @Firmware(value = "../firmware/demos/tasks/tasks.elf", bootUntil = "heartbeat 1")
  void eachTestStartsFromTheBootedBoard(Board board) {
    assertThat(board.uart(0).expect(Pattern.compile("heartbeat (\\d)")).get(1)).isEqualTo("2");
  }

  @Test
  void aFailureShowsTheLogTheBacktraceAndTheCapture() throws IOException {
    Throwable failure =
        EngineTestKit.engine("junit-jupiter")
            .selectors(DiscoverySelectors.selectClass(Failing.class))
            .execute()
            .testEvents()
            .failed()
            .stream()
            .flatMap(
                event ->
                    event.getRequiredPayload(TestExecutionResult.class).getThrowable().stream())
            .findFirst()
            .orElseThrow();

    String report = failure.getSuppressed()[0].getMessage();
    assertThat(report).contains("MB91403 web demo", "backtrace:", "main", "from the board");
    Path capture = Path.of(report.substring(report.indexOf("capture: ") + "capture: ".length()));
    assertThat(Files.size(capture)).isGreaterThan(24);
    Files.delete(capture);
  }

  /** Run only by the test above. */
  @Firmware("../firmware/demos/web/web.elf")
  static class Failing {
    @Test
    void waitsInVain(Board board) {
      board.uart(0).expect("never");
    }
  }
}
