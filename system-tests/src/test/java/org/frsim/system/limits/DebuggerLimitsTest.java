package org.frsim.system.limits;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.sparse;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebuggerLimitsTest {
  @TempDir Path directory;

  @Test
  void linesAndExpressions() throws IOException {
    int line = limit("Characters in a line for the monitor");
    int length = limit("Characters in an expression");
    int depth = limit("Levels of nesting in an expression");
    String script =
        String.join(
            "\n",
            "x".repeat(line + 1),
            "print " + "1+".repeat(length / 2) + "1",
            "print " + "(".repeat(depth + 1) + "1" + ")".repeat(depth + 1),
            "print 6*7\n");
    Result result = monitor(Project.demo("hello"), script);
    assertThat(result.err()).containsSubsequence("than " + line, "than " + length, "than " + depth);
    assertThat(result.out()).contains("= 42");
  }

  @Test
  void breakpointsAndWatchpoints() throws IOException {
    int breakpoints = limit("Breakpoints");
    int watchpoints = limit("Watchpoints");
    String script =
        lines(watchpoints + 1, i -> "watch *(int *)" + (0x40000 + 4 * i))
            + lines(breakpoints - watchpoints + 1, i -> "break *" + (0xc0000 + 2 * i));
    assertThat(monitor(Project.demo("hello"), script).err())
        .hasLineCount(2)
        .contains(watchpoints + " watchpoints", breakpoints + " breakpoints");
  }

  @Test
  void displaysValuesAndUnits() throws IOException {
    int displays = limit("The monitor's displays");
    int values = limit("The monitor's value history");
    int units = limit("Units of memory");
    String script =
        lines(displays + 1, i -> "display " + i)
            + lines(values, i -> "set $v" + i + " = 7")
            + "set $last = $v0\nprint $v0\nprint $v1\n"
            + ("x/" + (units + 1) + "xb 0xc0000\n");

    Result result = monitor(Project.demo("hello"), script);
    assertThat(result.err())
        .hasLineCount(3)
        .containsSubsequence(displays + " displays", "No symbol \"$v1\"", units + " units");
    assertThat(result.out()).endsWith("$1 = 7\n");
  }

  @Test
  void deepStacksAndLongArrays() throws IOException {
    int frames = limit("Frames in a backtrace");
    Path elf =
        Project.compile(
            directory,
            "deep",
            """
            int numbers[1000];
            void bottom(void) {}
            int down(int n) { if (n) down(n - 1); else bottom(); return n; }
            int main(void) {
              for (int i = 0; i < 1000; i++) numbers[i] = 1000 + i;
              return !down(DEPTH);
            }
            """,
            "-O0",
            "-g",
            "-DDEPTH=" + 2 * frames);
    String shown = monitor(elf, "break bottom\ncontinue\nbacktrace 99999\nprint numbers\n").out();
    assertThat(shown.lines().filter(line -> line.startsWith("#")))
        .hasSizeBetween(frames - 1, frames);
    int elements = limit("Elements of an array");
    assertThat(shown).contains(", " + (999 + elements) + "...");

    Path profile = directory.resolve("profile");
    capped("run", elf, "--profile", profile, "--stack-use").run().check();
    assertThat(new ObjectMapper().readTree(profile.toFile()).at("/profiles/0/samples"))
        .isNotEmpty()
        .allMatch(stack -> stack.size() <= limit("Frames in a profile's stack") + 1);
  }

  @Test
  void aSourceFile() throws IOException {
    Path elf = Project.compile(directory, "big", "int main(void) { return 0; } // shown\n", "-g");
    assertThat(monitor(elf, "list main\n").out()).contains("// shown");
    sparse(directory.resolve("big.c"), limit("A source file") + 1);
    assertThat(monitor(elf, "list main\n").out()).doesNotContain("// shown");
  }

  @Test
  void aGdbPacket() throws IOException {
    // Each four of these add up to a checksum of 0.
    String packet = "$" + "@@@@".repeat(limit("A GDB packet") / 4 + 1) + "#00";
    assertThat(exchange("--gdb", packet + "+$qC#b4+")).containsSubsequence("$E", "$QC1");
  }

  @Test
  void dapMessages() throws IOException {
    int depth = limit("Levels of nesting in a DAP") + 1;
    String request =
        "{\"seq\":%d,\"type\":\"request\",\"command\":\"initialize\",\"arguments\":{\"a\":%s}}";
    String nested = request.formatted(1, "[".repeat(depth) + "]".repeat(depth));
    assertThat(exchange("--dap", framed(nested) + framed(request.formatted(2, "0"))))
        .contains("\"request_seq\":2")
        .doesNotContain("\"request_seq\":1");
    String oversized = "Content-Length: " + (limit("A DAP message") + 1) + "\r\n\r\n";
    assertThat(exchange("--dap", oversized)).doesNotContain("request_seq");
    int header = limit("The header of a DAP");
    assertThat(exchange("--dap", "x".repeat(header + 1))).contains("longer than " + header);
  }

  private static String framed(String message) {
    return "Content-Length: " + message.length() + "\r\n\r\n" + message;
  }

  /** Sends all of the text, and returns all that comes back. */
  private static String exchange(String option, String text) throws IOException {
    try (Running frsim = capped("demo", "hello", option, 0).start()) {
      int port = Integer.parseInt(frsim.awaitErr("127.0.0.1:(\\d+)\\D").group(1));
      try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port)) {
        client.setSoTimeout(120_000);
        client.getOutputStream().write(text.getBytes(US_ASCII));
        client.shutdownOutput();
        return new String(client.getInputStream().readAllBytes(), US_ASCII);
      }
    }
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private Result monitor(Path image, String script) throws IOException {
    return capped("debug", image)
        .in(directory)
        .input(Files.writeString(directory.resolve("script"), script))
        .run()
        .check();
  }
}
