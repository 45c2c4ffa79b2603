package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each end of a UART, with the crypto demo's console, which answers line by line. */
class SerialEndsTest {
  private static final String QUESTION = "hash md5 616263\n";

  /** From RFC 1321. */
  private static final String ANSWER = "900150983cd24fb0d6963f7d28e17f72";

  private static final int PASTED_LINES = (64 << 10) / QUESTION.length();
  private static final String PASTE = QUESTION.repeat(PASTED_LINES) + "quit\n";

  @TempDir Path directory;

  @Test
  void aPasteIntoAPipeLosesNothing() {
    assertAnswered(Project.frsim("demo", "crypto").run(PASTE).check().out());
  }

  @Test
  void inputFromAFileRepeatsExactly() throws IOException {
    Path input = Files.writeString(directory.resolve("input"), PASTE);
    Set<String> counts = new HashSet<>();
    for (String engine : List.of("jit", "interpreter")) {
      Result result =
          Project.frsim("demo", "crypto", "--stats", "--engine", engine).input(input).run().check();
      assertAnswered(result.out());
      counts.add(result.err().replaceAll(" host_ms=.*", ""));
    }

    assertThat(counts).hasSize(1);
  }

  @Test
  void tcpServesOneClientAfterAnother() throws IOException {
    try (Running frsim =
        Project.frsim("demo", "crypto", "--uart0", "tcp:0", "--pace", "max").start()) {
      int port = Integer.parseInt(frsim.awaitErr("uart0 is on tcp .*:(\\d+)\n").group(1));
      new Socket(InetAddress.getLoopbackAddress(), port).close();
      try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port)) {
        client.setSoTimeout(120_000);
        client.getOutputStream().write(PASTE.getBytes(StandardCharsets.UTF_8));
        client.shutdownOutput();

        assertAnswered(new String(client.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
      }
      assertThat(frsim.finish().check().out()).isEmpty();
    }
  }

  @Test
  void aPtyOpensAsASerialPort() {
    try (Running frsim = Project.frsim("demo", "crypto", "--uart0", "pty").start()) {
      String pty = frsim.awaitErr("uart0 is on (/dev/pts/\\d+)\n").group(1);

      Result answer =
          Tool.of("sh", "-c", "exec 3<>\"$0\"; cat >&3; head -n 1 <&3", pty)
              .run(QUESTION + "quit\n");

      assertThat(answer.out().strip()).isEqualTo(ANSWER);
      frsim.finish().check();
    }
  }

  /** The shell has a terminal of its own, and prints its settings before and after. */
  @ParameterizedTest
  @CsvSource({"'quit\n', 0", "'\003', 130"})
  void theTerminalIsRawAndThenRestored(String keys, int status) {
    // As a demo it would get a terminal in line mode, so it is run as any other image.
    String shell =
        "trap : INT; stty -g; \"$0\" run '"
            + Project.demo("crypto")
            + "' --stats; echo status $?; stty -g";
    try (Running session = onTerminal("sh", shell)) {
      session.type(QUESTION);
      session.awaitOut(ANSWER);
      session.type("hash md5 -\n");
      session.awaitOut("d41d8cd98f00b204e9800998ecf8427e");
      session.type(keys);
      session.awaitOut("status \\d+\\s+\\S+\\s");
      List<String> lines = session.out().lines().toList();

      assertThat(session.out())
          .doesNotContain("hash md5 -")
          .contains("instructions=", "status " + status);
      assertThat(lines.subList(0, 2)).contains(lines.get(lines.size() - 1));
    }
  }

  /** With job control on, a job that touched the terminal would be stopped. */
  @Test
  void aBackgroundJobLeavesTheTerminalAlone() {
    String shell = "set -m; \"$0\" demo hello & wait $!; echo status $?";
    try (Running session = onTerminal("bash", shell)) {
      assertThat(session.awaitOut("status (\\d+)\\s").group(1)).isEqualTo("0");
    }
  }

  @Test
  void aFloodEndsWhenItsReaderDoes() {
    Path elf =
        Project.compile(
            directory, "flood", "#include <stdio.h>\nint main(void) { for (;;) puts(\"y\"); }");

    Result result =
        Tool.of(
                "bash",
                "-o",
                "pipefail",
                "-c",
                "\"$0\" run \"$1\" | head -n 1",
                Project.root().resolve("frsim"),
                elf)
            .run();

    assertThat(result.check(2).err()).contains("cannot write to standard output");
  }

  /** Runs a script, in which $0 is frsim, on a terminal of its own. */
  private static Running onTerminal(String shell, String script) {
    String terminal =
        "import pty, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); pty.spawn(sys.argv[1:])";
    return Tool.of("python3", "-c", terminal, shell, "-c", script, Project.root().resolve("frsim"))
        .start();
  }

  private static void assertAnswered(String output) {
    assertThat(output.lines()).hasSize(PASTED_LINES).containsOnly(ANSWER);
  }
}
