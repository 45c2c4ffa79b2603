package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.app.cli.Console;
import org.frsim.core.isa.Assembler;
import org.frsim.support.LoopbackServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;

/** The contract of the command line, run in this process. */
class CommandLineTest {
  private static final String BUSY = "loop: add 1,r1; bra loop";
  private static final String ECHO =
      "ldi:32 0x2000,r5; ldi:8 100,r6; ldi:8 0,r4; ldi:8 4,r0; int 10; mov r4,r6; ldi:8 1,r4; ldi:8 5,r0; int 10;";

  @TempDir Path directory;

  private String input = "";
  private String out = "";
  private String err = "";
  private int programs;

  @ParameterizedTest
  @CsvSource({"0, 0", "7, 7", "256, 255", "-1, 255", "0xdead, 173"})
  void givesTheFirmwaresStatusAndNeverZeroForAFailure(int status, int expected) throws IOException {
    assertThat(run(exit(status))).isEqualTo(expected);
    assertThat(out + err).isEmpty();
  }

  @Test
  void keepsStdoutForTheFirmwareAndEndsStderrWithTheStats() throws IOException {
    input = "typed";

    assertThat(run(ECHO + exit(0), "--stats")).isZero();
    assertThat(out).isEqualTo("typed");
    assertThat(err).matches("instructions=12 cycles=\\d+( \\w+=\\d+)*\\R");
  }

  @Test
  void theStatsStartALineThatTheFirmwareLeftUnfinished() throws IOException {
    input = "typed";
    assertThat(run(ECHO.replace("ldi:8 1,r4", "ldi:8 2,r4") + exit(0), "--stats")).isZero();
    assertThat(err).matches("typed\\Rinstructions=.*\\R");
  }

  @Test
  void stopsExactlyAtALimit() throws IOException {
    assertThat(run(BUSY, "--max-instructions", "100001", "--stats")).isEqualTo(124);
    assertThat(err).contains("instruction limit", "instructions=100001 ");

    assertThat(run(BUSY, "--max-time=1ms", "--stats")).isEqualTo(124);
    assertThat(err).contains("time limit", " cycles=33000 ");
  }

  @Test
  void namesTheCauseAndPlaceOfACrash() throws IOException {
    assertThat(run("ldi:32 0x8000000,r1; ld @r1,r2")).isEqualTo(125);
    assertThat(err).contains("crashed at pc 0x00001006", "read of 0x08000000");

    assertThat(run("self: bra self")).isEqualTo(125);
    assertThat(err).contains("stopped for good at pc 0x00001000");

    assertThat(run(exit(0), "--no-host-calls", "--max-time", "1s")).isEqualTo(125);
  }

  @Test
  void warnsOncePerPlaceAndCountsAtTheEnd() throws IOException {
    String program =
        "ldi:8 3,r2; ldi:32 0x2000,r1; loop: or r15,@r1; add2 -1,r2; bne loop;" + exit(0);

    assertThat(run(program)).isZero();
    assertThat(err)
        .containsOnlyOnce("warning: r15-source at pc 0x00001008")
        .contains("r15-source 3 times");
    assertThat(run(program, "--strict")).isEqualTo(125);
    assertThat(run(program, "--strict", "--ignore-rule", "delay-slot,R15-source")).isZero();
    assertThat(err).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run | no IMAGE",
        "run missing.elf | missing.elf",
        "runn | frsim run",
        "demo helo | hello",
        "demo hello --bogus | --bogus",
        "demo hello --engine | --engine",
        "demo hello --engine turbo | jit, interpreter, eager",
        "demo hello --max-time 5 | 2.5s",
        "demo hello --max-instructions=-1 | --max-instructions",
        "demo hello --pace slow | realtime, max",
        "demo hello --board nosuch | nosuch",
        "demo hello --board hosted --uart0 pty | has no uart0",
        "demo hello --uart1 serial | file:PATH",
        "demo hello --uart0 tcp:70000 | 65535",
        "demo hello --host-dir missing | host directory",
        "demo hello --ignore-rule clock-limt | 'clock-limit'",
        "test | FILE",
        "test a.elf --timing exact | fast, accurate",
        "test a.elf --board nosuch | nosuch",
        "info a b | 'b' is one operand too many",
        "nosuch | unknown command 'nosuch'",
        "test a.elf --pcap=x | --pcap goes after one of these commands: demo, run, debug",
        "--stats demo | --stats goes after",
        "demo hello --uart0 file:missing/log | missing/log: No such file",
        "disasm ../firmware/demos/hello/hello.elf --function mian | did you mean 'main'",
        "disasm ../firmware/demos/hello/hello.elf --end 0x20 | no code at"
      })
  void refusesAWrongCallWithItsCause(String call, String cause) {
    assertThat(frsim(call.split(" ", -1))).isEqualTo(2);
    assertThat(err).startsWith("frsim: ").contains(cause).doesNotContain("Exception");
    assertThat(out).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"--help, disasm", "help, disasm", "run -h, --max-time", "help test, --junit"})
  void printsHelpOnStdout(String call, String word) {
    assertThat(frsim(call.split(" ", -1))).isZero();
    assertThat(out).startsWith("Usage: frsim").contains(word);
    assertThat(err).isEmpty();
  }

  @Test
  void theManualNamesEveryOption() throws IOException {
    StringBuilder manual = new StringBuilder();
    try (DirectoryStream<Path> pages = Files.newDirectoryStream(Path.of("../docs"), "*.md")) {
      for (Path page : pages) {
        manual.append(Files.readString(page));
      }
    }
    assertThat(
            Main.parser(Console.ofProcess()).commandLine().getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .map(OptionSpec::longestName)
                .filter(option -> manual.indexOf(option) < 0))
        .isEmpty();
  }

  @Test
  void refusesBytesOutsideTheBoard() throws IOException {
    Path file = Files.write(directory.resolve("big.bin"), new byte[8]);

    assertThat(frsim("run", file + "@0x3fffffc", "--board", "hosted")).isEqualTo(2);
    assertThat(err).contains("big.bin", "0x04000000");
  }

  @Test
  void failsWhenItsOutputCannotBeWritten() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    Console console =
        new Console(
            InputStream.nullInputStream(), closed, new PrintStream(errors, true, UTF_8), false);

    assertThat(Main.execute(new String[] {"demo", "hello"}, console)).isEqualTo(2);
    assertThat(errors.toString(UTF_8)).containsOnlyOnce("cannot write to standard output");
  }

  @Test
  void listsAndRunsDemos() {
    assertThat(frsim("demo", "--list")).isZero();
    assertThat(out.lines()).contains("hello", "tasks", "web");

    Path log = directory.resolve("uart.log");
    assertThat(frsim("demo", "hello", "--uart0", "file:" + log)).isZero();
    assertThat(out).isEmpty();
    assertThat(log).content().startsWith("Hello from the MB91403");
  }

  @Test
  void testsManyImagesAndReportsThemInOrder() throws IOException {
    String[] images = {image(BUSY), image(exit(0)), image(exit(3)), "missing<&>.elf"};
    Path report = directory.resolve("report.xml");

    int status =
        frsim(
            "test",
            "--board",
            "hosted",
            "--max-time",
            "10ms",
            "--junit",
            report.toString(),
            images[0],
            images[1],
            images[2],
            images[3]);

    assertThat(status).isEqualTo(1);
    assertThat(out.lines().filter(line -> !line.startsWith(" ")))
        .containsExactly(
            "FAIL " + images[0],
            "PASS " + images[1],
            "FAIL " + images[2],
            "FAIL " + images[3],
            "1 passed, 3 failed");
    assertThat(out).contains("time limit", "exit status 3");
    assertThat(report).content().contains("tests=\"4\" failures=\"3\"", "missing&lt;&amp;&gt;.elf");
  }

  @Test
  void failsAnEndlessTestWithNoLimitGiven() throws IOException {
    assertThat(frsim("test", "../firmware/demos/crypto/crypto.elf")).isEqualTo(1);
    assertThat(out).contains("the time-out of 900s passed");
  }

  @Test
  void describesAndDisassemblesAnImage() {
    String hello = "../firmware/demos/hello/hello.elf";

    assertThat(frsim("info", hello)).isZero();
    assertThat(out).contains("ELF", "mb91403", "reset vector: 0x000c0000 (_start)", ".text");

    assertThat(frsim("disasm", hello, "--function", "main")).isZero();
    assertThat(out).contains("<main>:", "st rp,@-r15").doesNotContain("<_start>:");
    assertThat(frsim("disasm", hello, "--function", "_start")).isZero();
    assertThat(out).contains("<_start>:", "c0000:").doesNotContain("<main>:");
  }

  @ParameterizedTest
  @CsvSource({
    "run FILE@0xc0000 --pcap FILE, an input",
    "debug FILE@0xc0000 --save LINK, an input",
    "test FILE --junit FILE, an input",
    "demo hello --board FILE --uart1 file:FILE, --board",
    "run --restore FILE --record FILE, --restore",
    "run --replay FILE --save FILE, --replay",
    "demo hello --coverage FILE.new --vcd FILE.new, --coverage",
    "demo hello --save FILE.new --uart0 file:FILE.new, --save"
  })
  void writesOverNoInputAndNoOtherOutput(String call, String use) throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "kept");
    Path link = Files.createLink(directory.resolve("link"), file);
    String[] arguments =
        Stream.of(call.split(" ", -1))
            .map(
                word ->
                    word.equals("LINK") ? link.toString() : word.replace("FILE", file.toString()))
            .toArray(String[]::new);

    assertThat(frsim(arguments)).isEqualTo(2);
    assertThat(err).contains("is already used for " + use);
    assertThat(file).hasContent("kept");
    assertThat(directory.toFile().list()).hasSize(2);
  }

  @Test
  void savesOverTheSnapshotThatItRestored() throws IOException {
    String file = directory.resolve("snapshot").toString();

    run(BUSY, "--max-instructions", "10", "--save", file);
    frsim("run", "--restore", file, "--max-instructions", "30", "--save", file);
    frsim("run", "--restore", file, "--max-instructions", "0", "--stats");
    assertThat(err).contains("instructions=30 ");
  }

  @Test
  void aMonitorsErrorStartsALineThatTheFirmwareLeftUnfinished() throws IOException {
    String prints = "ldi:8 2,r4; ldi:32 0x1000,r5; ldi:8 1,r6; ldi:8 5,r0; int 10;";
    input = "continue\nnonsense\n";

    assertThat(frsim("debug", image(prints + exit(0)), "--board", "hosted")).isZero();
    assertThat(err.lines()).hasSize(2).last().asString().startsWith("Undefined command");
  }

  @Test
  void aScriptCanStopAtAFailedCommand() throws IOException {
    input = "print 1\nprint nothing\nprint 3\n";

    assertThat(frsim("debug", image(BUSY), "--board", "hosted", "--stop-on-error")).isEqualTo(2);
    assertThat(out).isEqualTo("$1 = 1\n");
    assertThat(err).contains("nothing", "a command failed");
  }

  @ParameterizedTest
  @CsvSource({
    "--web, BUSY",
    "--uart0, tcp:BUSY",
    "--host-if, 80x",
    "--trace-in, main",
    "--uart, uart9=null",
    "--uart0, file:/no/such/directory"
  })
  void aRefusedRunLeavesItsOutputsAsTheyWere(String option, String value) throws IOException {
    Path capture = Files.writeString(directory.resolve("old.pcap"), "old");
    Path text = Files.writeString(directory.resolve("old.txt"), "old");
    try (LoopbackServer busy = new LoopbackServer(0)) {
      String refused = value.replace("BUSY", String.valueOf(busy.port()));
      assertThat(
              frsim(
                  "demo",
                  "hello",
                  "--pcap",
                  capture.toString(),
                  "--uart1",
                  "file:" + text,
                  option,
                  refused))
          .isEqualTo(2);
      assertThat(frsim("demo", "hello", "--pcap", directory + "/new.pcap", option, refused))
          .isEqualTo(2);
    }
    assertThat(List.of(capture, text)).allSatisfy(file -> assertThat(file).hasContent("old"));
    assertThat(directory.resolve("new.pcap")).doesNotExist();
  }

  @Test
  void uartReachesASerialPortByItsName() {
    Path text = directory.resolve("console.txt");

    assertThat(frsim("demo", "hello", "--uart", "UART0=file:" + text)).isZero();
    assertThat(out).isEmpty();
    assertThat(text).content().startsWith("Hello");
    assertThat(
            frsim("demo", "hello", "--uart", "uart0=file:" + text, "--uart", "uart1=file:" + text))
        .isEqualTo(2);
    assertThat(err).contains("already used");
  }

  @Test
  void restoringABoardThatBootsFromFlashWarnsOfNothing() throws IOException {
    byte[] flash = Arrays.copyOf(Assembler.assemble(0xFFF00, BUSY).bytes(), 0x100);
    ByteBuffer.wrap(flash).putInt(0xF8, 0x0100_0000).putInt(0xFC, 0xFFF00);
    String image = Files.write(directory.resolve("flash.bin"), flash) + "@0xfff00";
    String saved = directory.resolve("saved").toString();

    assertThat(
            frsim(
                "run",
                image,
                "--board",
                "mb91403-flash",
                "--max-instructions",
                "5",
                "--save",
                saved))
        .isEqualTo(124);
    assertThat(frsim("run", "--restore", saved, "--max-instructions", "6", "--strict"))
        .isEqualTo(124);
    assertThat(err).startsWith("frsim: the instruction limit").hasLineCount(1);
  }

  private static String exit(int status) {
    return "ldi:32 " + Integer.toUnsignedString(status) + ",r4; ldi:8 1,r0; int 10";
  }

  private String image(String source) throws IOException {
    return Files.write(
            directory.resolve(programs++ + ".bin"), Assembler.assemble(0x1000, source).bytes())
        + "@0x1000";
  }

  private int run(String source, String... options) throws IOException {
    return frsim(
        Stream.concat(Stream.of("run", image(source), "--board", "hosted"), Stream.of(options))
            .toArray(String[]::new));
  }

  private int frsim(String... arguments) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    int status =
        Main.execute(
            arguments, new Console(in, output, new PrintStream(errors, true, UTF_8), false));
    out = output.toString(UTF_8);
    err = errors.toString(UTF_8);
    return status;
  }
}
