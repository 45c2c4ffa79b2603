package org.frsim.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines, serial errors and the NMI, on the crypto demo's console at 115,200 baud. */
class SerialScenarioTest {
  private static final Path DEMO = Path.of("../firmware/demos/crypto/crypto.elf").toAbsolutePath();
  private static final String HASH_ABC =
      "steps: [type: \"hash sha1 616263\\n\", expect: a9993e36, expect-no-broken-rule]";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "line: {uart0: \"115200,8N1\"} | ''",
        "line: uart0=115200            | ''",
        "line: {uart0: 57600}          | a9993e36",
        "line: {uart0: 115200,8N1}     | test.yaml:3: inside braces",
        "line: {uart9: 9600}           | uart9"
      })
  void aLineMustMatchTheFirmware(String line, String failure) throws IOException {
    String result = failure(line + "\ntimeout: 100ms\n" + HASH_ABC);
    assertThat(result.isEmpty()).as(result).isEqualTo(failure.isEmpty());
    assertThat(result).contains(failure);
  }

  /** The kit's driver discards a character that comes with an error. */
  @ParameterizedTest
  @CsvSource({"'', framing", "'', overrun", "'line: uart0=115200', framing"})
  void aCharacterWithAnErrorKeepsItsPlaceInTheInput(String line, String error) throws IOException {
    String steps =
        """
        steps:
        - type: hash sha1 61
        - {type-with-error: zz, error: %s}
        - type: "6263\\n"
        - expect: a9993e36
        """;
    assertThat(failure(line + "\n" + steps.formatted(error))).isEmpty();
  }

  @Test
  void aBoardFileSetsTheLine() throws IOException {
    Files.writeString(
        directory.resolve("board.yaml"), "extends: mb91403\nline:\n  uart0: 9600,8N1\n");
    assertThat(failure("board: board.yaml\nstrict: true\n" + HASH_ABC))
        .contains("its line is 9600,8N1");
  }

  @ParameterizedTest
  @CsvSource({"115200, ''", "57600, 'its line is 57600,8N1'"})
  void aWireSetsTheLineOfBothItsEnds(int baud, String failure) throws IOException {
    Files.writeString(
        directory.resolve("pair.yaml"),
        """
        boards:
          a: {extends: mb91403}
          b: {extends: mb91403, images: [%s]}
        wires: [{from: b.uart0, to: a.uart0, line: "%d,8N1"}]
        """
            .formatted(DEMO.resolve("../../web/web.elf").normalize(), baud));
    // The web demo's banner is no command for the crypto demo.
    String result = failure("board: pair.yaml\nstrict: true\nsteps: [expect: 'error: ']");
    assertThat(result.isEmpty()).as(result).isEqualTo(failure.isEmpty());
    assertThat(result).contains(failure);
  }

  @Test
  void theNmiReachesTheCpu() throws IOException {
    assertThat(failure("steps: [run: 10ms, nmi, {run-to: vector_15, within: 1ms}]")).isEmpty();
  }

  private String failure(String keys) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("test.yaml"), "version: 1\nimage: " + DEMO + "\n" + keys);
    return new TestRunner(builder -> {}, Long.MAX_VALUE, Long.MAX_VALUE)
        .run(file.toString())
        .failure();
  }
}
