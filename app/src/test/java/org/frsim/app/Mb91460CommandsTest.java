package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.app.cli.Console;
import org.frsim.core.isa.Assembler;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The MB91460's boards from the command line, through their boot ROM. */
class Mb91460CommandsTest {
  /** Echoes each character on USART4, followed by the low byte of AN9's level. */
  private static final String FIRMWARE =
      """
      ldi:8 0x88,r1; ldi:8 51,r0; sth r0,@r1
      ldi:8 0x60,r1; ldi:20 0x170d,r0; sth r0,@r1
      ldi:20 0x1aa,r1; ldi:20 0x0909,r0; sth r0,@r1
      ldi:8 0x62,r8; ldi:8 0x63,r9; ldi:20 0x1a4,r10; ldi:20 0x1a7,r11
      next: btsth 0x1,@r8; beq next
      ldub @r9,r0; stb r0,@r9
      ldi:8 0x02,r0; stb r0,@r10
      converting: btsth 0x4,@r10; beq converting
      sending: btstl 0x8,@r8; beq sending
      ldub @r11,r0; stb r0,@r9
      drain: btstl 0x8,@r8; beq drain
      bra next
      """;

  @TempDir Path directory;

  private String image = "";
  private String out = "";
  private String err = "";

  @BeforeEach
  void writeFirmware() throws IOException {
    Path file = directory.resolve("echo.bin");
    Files.write(file, Assembler.assemble(0xF4000, FIRMWARE).bytes());
    image = file + "@0xf4000";
  }

  @ParameterizedTest
  @ValueSource(strings = {"mb91f467d", "mb91f465x"})
  void theConsoleGetsAllPipedInputAndTheAdcItsLevel(String board) {
    frsim("run", image, "--board", board, "--analog", "AN9=0x2d", "--max-time", "50ms", "--strict");
    assertThat(out).isEqualTo("a-b-");
    assertThat(err).contains("time limit");
  }

  @ParameterizedTest
  @CsvSource({
    "mb91f465x, AN9, expected INPUT=LEVEL",
    "mb91f465x, AN99=1V, no analogue input is named 'AN99'",
    "mb91f465x, AN9=6V, expected a level from 0V to 5V",
    "mb91403, AN9=1V, the board has no analogue inputs"
  })
  void aWrongAnalogueSettingIsAUsageError(String board, String setting, String message) {
    assertThat(frsim("run", image, "--board", board, "--analog", setting, "--max-time", "1ms"))
        .isEqualTo(2);
    assertThat(err).contains("--analog: " + message);
  }

  @Test
  void aScenarioChangesAnAnalogueInput() throws IOException {
    Path scenario = directory.resolve("adc.yaml");
    Files.writeString(
        scenario,
        """
        version: 1
        board: mb91f465x
        image: echo.bin@0xf4000
        steps:
          - {set-analog: AN9, level: 0x31}
          - type: a
          - expect: a1
          - {set-analog: AN9, level: 244mV}
          - type: b
          - expect: b2
        """);
    assertThat(frsim("test", scenario.toString())).as(out).isZero();
  }

  private int frsim(String... arguments) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream("ab".getBytes(UTF_8)),
            output,
            new PrintStream(errors, true, UTF_8),
            false);
    int status = Main.execute(arguments, console);
    out = output.toString(UTF_8);
    err = errors.toString(UTF_8);
    return status;
  }
}
