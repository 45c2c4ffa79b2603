package org.frsim.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.frsim.api.net.Network;
import org.frsim.core.isa.Assembler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The API, on the demo firmware. */
class BoardTest {
  private static final HexFormat HEX = HexFormat.of();

  static BoardBuilder demo(String name) {
    return Board.builder().image("../firmware/demos/" + name + "/" + name + ".elf");
  }

  @Test
  void eachWaitUsesUpTheOutputThatItFound() {
    Terminal uart = demo("hello").build().uart(0);

    uart.expect("Hello ");
    assertThat(uart.read(4)).asString(StandardCharsets.UTF_8).isEqualTo("from");
    assertThat(uart.expect(Pattern.compile("MB(\\d+)"))).containsExactly("MB91403", "91403");
    assertThat(uart.readLine()).matches(", running at \\d+ MHz!");
    assertThat(uart.output()).startsWith("Hello from");
    assertThatThrownBy(() -> uart.expect("Hello"))
        .isInstanceOf(ExpectationError.class)
        .hasMessageContainingAll(
            "expected: \"Hello\" on uart0", "no output", "exited with status 0");
  }

  @Test
  void aTimeOutIsInBoardTime() {
    Board board = demo("web").build();
    board.setTimeout(Duration.ofSeconds(30));

    assertThatThrownBy(() -> board.uart(0).expect("never"))
        .hasMessageContainingAll("web demo", "the time-out of 30s passed");
    assertThat(board.time()).isEqualTo(Duration.ofSeconds(30));
    assertThat(board.report())
        .contains("uart0:", "web demo", "from the board", "DHCP discover", "backtrace:", "main");
  }

  @Test
  void runsUntilAVariableChanges() {
    Board board = demo("tasks").build();

    board.runUntil(() -> board.memory().read("ticks") == 3);
    board.memory().write("ticks", 4);

    assertThat(board.memory().readBytes(board.memory().address("ticks"), 4))
        .containsExactly(0, 0, 0, 4);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aHookSeesArgumentsAndCanReplaceAFunction(Engine engine) {
    Board board = demo("hello").engine(engine).build();
    List<String> formats = new ArrayList<>();
    board.onCall("print", call -> formats.add(board.memory().readString(call.argument(0))));
    Hook silencer = board.onCall("uart_put", call -> call.returnWith(0));

    assertThat(board.runToExit()).isZero();
    assertThat(formats).singleElement().asString().startsWith("Hello").contains("%u");
    assertThat(board.uart(0).output()).isEmpty();

    silencer.close();
    board.reset();
    board.onCall("main", call -> call.returnWith(42));
    assertThat(board.runToExit()).isEqualTo(42);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aHookSeesEveryWriteToARange(Engine engine) {
    Board board = demo("tasks").engine(engine).build();
    board.runTo("main");
    assertThat(board.register("PC")).isEqualTo(board.memory().address("main"));
    List<Integer> written = new ArrayList<>();
    board.onAccess(
        board.memory().address("ticks"),
        4,
        access -> {
          if (access.write()) {
            written.add(access.value());
          }
        });

    board.runUntil(() -> written.size() == 3);

    assertThat(written).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void stepsSetsRegistersAndSaysWhyItStopped(Engine engine) {
    // The instructions are two bytes each.
    Board board =
        assembled("hosted", 0x1000, "add r5,r4; add 1,r4; ldi:8 1,r0; int 10")
            .engine(engine)
            .build();
    assertThat(board.stopCause()).isEmpty();
    board.setRegister("r4", 30);
    board.setRegister("R5", 11);

    board.step();
    assertThat(List.of(board.register("pc"), board.register("r4"))).containsExactly(0x1002, 41);
    assertThat(board.stopCause().orElseThrow().reason()).isEqualTo(StopCause.Reason.DONE);

    board.onCall(0x1004, call -> board.setRegister("r4", 2 * call.argument(0)));
    board.runTo(0x1006);
    assertThat(board.runToExit()).isEqualTo(84);
    StopCause cause = board.stopCause().orElseThrow();
    assertThat(List.of(cause.reason(), cause.exitStatus(), cause.board()))
        .containsExactly(StopCause.Reason.EXITED, 84, "hosted");
    assertThatThrownBy(board::step)
        .isInstanceOf(ExpectationError.class)
        .hasMessageContaining("exited");
    assertThatThrownBy(() -> board.runTo(0x1001)).isInstanceOf(FrsimException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "loop: bra loop | HUNG",
        "loop: add 1,r1; bra loop | TIMED_OUT",
        "ldi:32 0x70000000,r1; ld @r1,r1 | CRASHED"
      })
  void aFailedWaitLeavesItsCause(String source, StopCause.Reason expected) {
    Board board = assembled("hosted", 0x1000, source).build();
    board.setTimeout(Duration.ofMillis(1));

    assertThatThrownBy(board::runToExit).isInstanceOf(ExpectationError.class);
    assertThat(board.stopCause().orElseThrow().reason()).isEqualTo(expected);
  }

  @Test
  void brokenRulesComeAsObjects() {
    Board board =
        assembled("hosted", 0x1000, "bra:d end; mul r1,r2; end: ldi:8 1,r0; int 10").build();
    board.runToExit();

    assertThat(board.ruleViolations())
        .extracting(BrokenRule::name, BrokenRule::pc)
        .containsExactly(tuple("delay-slot", 0x1002));
  }

  @Test
  void aRawPortCarriesMessagesBothWays() {
    Board board = demo("web").build();
    board.console().expect("link: 100");
    Port sent = board.port("uart0.tx");

    board.port("uart0.rx").send(new byte[] {'~'});
    assertThat(sent.expect(message -> message[0] == '~')).containsExactly('~');
    assertThatThrownBy(() -> sent.send(new byte[1])).hasMessageContaining("is an output");
    assertThatThrownBy(() -> board.port("uart0.txd"))
        .isInstanceOf(FrsimException.class)
        .hasMessageContaining("did you mean 'uart0.tx'?");
  }

  private static BoardBuilder assembled(String board, int address, String source) {
    try {
      Path file =
          Files.write(
              Files.createTempFile("frsim-", ".bin"), Assembler.assemble(address, source).bytes());
      try {
        return Board.builder().board(board).image(file + "@" + address);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void whatAHookThrowsReachesTheTest() {
    Board board = demo("hello").build();
    board.onCall("main", call -> board.runToExit());

    assertThatThrownBy(board::runToExit)
        .isInstanceOf(FrsimException.class)
        .hasMessageContaining("a hook cannot run");
  }

  @Test
  void aFailureEndsATimedRunWithAnErrorAndSuccessDoesNot() {
    Board board = demo("hello").build();
    board.runFor(Duration.ofSeconds(1));
    assertThat(board.time()).isLessThan(Duration.ofSeconds(1));

    Board failing = demo("hello").build();
    failing.onCall("main", call -> call.returnWith(3));
    assertThatThrownBy(() -> failing.runFor(Duration.ofSeconds(1)))
        .isInstanceOf(ExpectationError.class)
        .hasMessageContaining("exited with status 3");

    Board strict = demo("hello").strict(true).build();
    // OR R15,@R15
    strict.memory().write(strict.memory().address("main"), 2, 0x94FF);
    assertThatThrownBy(() -> strict.runFor(Duration.ofSeconds(1)))
        .isInstanceOf(ExpectationError.class)
        .hasMessageContaining("r15-source");
    assertThat(strict.brokenRules())
        .singleElement()
        .asString()
        .startsWith("r15-source")
        .contains("(main)");
  }

  @Test
  void aForkEndsAsTheOriginalDoesAndSharesNothing(@TempDir Path directory) {
    Board board = demo("tasks").build();
    board.uart(0).expect("heartbeat 2");
    board.snapshot().save(directory.resolve("tasks.snapshot"));
    Board spoiled = board.fork();
    List<Board> forks =
        List.of(
            board.fork(),
            Snapshot.load(directory.resolve("tasks.snapshot")).fork(),
            Board.builder().restore(board.snapshot()).engine(Engine.INTERPRETER).build());
    spoiled.memory().write("ticks", 0);

    board.runToExit();
    for (Board fork : forks) {
      assertThat(fork.runToExit()).isZero();
      assertThat(fork.cycles()).isEqualTo(board.cycles());
      assertThat(fork.memory().read("primes")).isEqualTo(board.memory().read("primes"));
      assertThat(board.uart(0).output()).endsWith(fork.uart(0).output());
    }
  }

  @Test
  void exchangesFrames() {
    Board board = demo("web").build();
    try (Network network = Network.connect("user", board)) {
      assertThat(network.ping("10.0.2.15", Duration.ofSeconds(10))).isTrue();
    }
    // RFC 826: who has 10.0.2.15? Tell 10.0.2.9.
    byte[] request =
        HEX.parseHex(
            "ffffffffffff"
                + "020000000009"
                + "0806"
                + "0001080006040001"
                + "0200000000090a000209"
                + "0000000000000a00020f");
    board.ethernet().send(Arrays.copyOf(request, 60));

    byte[] reply =
        board.ethernet().expect(frame -> HEX.formatHex(frame).startsWith("020000000009"));

    assertThat(HEX.formatHex(reply, 12, 22)).isEqualTo("0806" + "0001080006040002");
    assertThat(HEX.formatHex(reply, 28, 32)).isEqualTo("0a00020f");
  }

  @Test
  void drivesPinsAndTheI2cBus() {
    Board board = demo("web").build();
    board.runFor(Duration.ofMillis(100));
    board.pin("pb9").drive(true);
    assertThat(board.pin("PB9").isHigh()).isTrue();

    // The LM75's data sheet: -25 degrees read as 0xE700.
    board.i2c().breakOff(0x48, new byte[] {0}, 4);
    board.i2c().setTemperature("lm75", -25);
    assertThat(board.i2c().transfer(0x48, new byte[] {0}, 2)).containsExactly(0xE7, 0x00);
    assertThatThrownBy(() -> board.i2c().transfer(0x21, new byte[1], 0))
        .isInstanceOf(ExpectationError.class)
        .hasMessageContaining("address refused");
  }

  @Test
  void keepsOnlyTheLatestFrames(@TempDir Path directory) throws IOException {
    Board board = demo("web").build();
    board.uart(0).expect("link: 100");
    for (int i = 0; i < 2000; i++) {
      board.ethernet().send(ByteBuffer.allocate(60).putInt(56, i).array());
    }
    board.runFor(Duration.ofMillis(200));
    Path capture = directory.resolve("frames.pcap");
    board.ethernet().saveCapture(capture);
    // A pcap file has a header of 24 bytes, and one of 16 for each frame.
    assertThat(Files.size(capture)).isEqualTo(24 + 1024 * (16 + 60));
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(capture));
    for (int i = 0; i < 1024; i++) {
      assertThat(file.getInt(24 + i * (16 + 60) + 16 + 56)).isEqualTo(2000 - 1024 + i);
    }
  }

  @Test
  void refusesWhatIsPastItsLimits() {
    Board bare = Board.builder().board("hosted").build();
    byte[] text = new byte[1 << 20];
    Arrays.fill(text, (byte) 'x');
    bare.memory().writeBytes(0, text);
    assertThat(bare.memory().readString(1)).hasSize(text.length - 1);
    for (Runnable use :
        List.<Runnable>of(
            () -> bare.memory().readString(0),
            () -> bare.stdio().read(text.length + 1),
            () -> bare.runFor(Duration.ofDays(5 * 365 + 1)),
            () -> bare.setTimeout(Duration.ofSeconds(-1)),
            () -> demo("hello").build().i2c().transfer(0x48, new byte[65_536], 0))) {
      assertThatThrownBy(use::run).isInstanceOf(FrsimException.class);
    }
  }

  @Test
  void namesWhatIsMissing() {
    Board board = demo("hello").build();
    Board bare = Board.builder().board("hosted").build();

    assertThatThrownBy(() -> board.memory().address("mian"))
        .hasMessageContaining("did you mean 'main'");
    assertThatThrownBy(() -> board.memory().read("irq_handlers")).hasMessageContaining("256 bytes");
    assertThatThrownBy(() -> board.uart(2)).hasMessageContaining("has no uart2");
    assertThatThrownBy(() -> bare.memory().read(0x8000000, 4))
        .hasMessageContaining("no memory at 0x08000000");
    for (Runnable use :
        List.<Runnable>of(bare::ethernet, bare::i2c, bare::hostInterface, () -> bare.pin("PA0"))) {
      assertThatThrownBy(use::run)
          .isInstanceOf(FrsimException.class)
          .hasMessageContaining("the board hosted has no");
    }
  }
}
