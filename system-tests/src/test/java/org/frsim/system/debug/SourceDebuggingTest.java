package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.monitor.Monitor;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The monitor on C. The expected values are those that the source gives. */
class SourceDebuggingTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"-gdwarf-2", "-gdwarf-3", "-gdwarf-4", "-gdwarf-5"})
  void showsVariablesByType(String dwarf) throws IOException {
    String out =
        debug(
            Shapes.hosted(directory, dwarf),
            "break factorial if n == 2",
            "continue",
            "info args",
            "up 3",
            "print copy",
            "print copy.next->name[1]",
            "print scale * 2",
            "print/x square.tilt & 31",
            "whatis &copy",
            "set var square.tilt = -9",
            "print square",
            "down 2",
            "finish");
    assertThat(out)
        .contains(
            "n = 2\n",
            "in main () at shapes.c:" + Shapes.line("call"),
            "$1 = {width = 3, height = 4, sides = 4, tilt = -2, color = GREEN, name = \"square\", next = 0x",
            "$2 = 113 'q'\n$3 = 3\n$4 = 0x1e\ntype = struct shape *\n",
            "sides = 4, tilt = -9, color = GREEN",
            "Value returned is $6 = 6");
  }

  @Test
  void listsTheNamedFileEvenIfItsCodeIsInlinedFromAnother() throws IOException {
    Files.writeString(
        directory.resolve("inner.inl"),
        "static inline int inner(volatile int *p)\n{ return *p + 3; }\n");
    String source =
        "#include \"inner.inl\"\nint get(volatile int *p) {\n  return inner(p);\n}\nint main(void) { int v = 0; return get(&v); }\n";
    Path image = Project.compile(directory, "outer", source, "-O2", "-g");
    assertThat(debug(image, "list outer.c:3")).contains("3\t  return inner(p);");
    assertThat(debug(image, "list get")).contains("2\tint get(");
    assertThat(debug(image, "list inner.inl:1")).contains("2\t{ return *p + 3; }");
  }

  @Test
  void stepsByLineBothWays() throws IOException {
    try (Board board = Board.builder().image(Shapes.hosted(directory, "-g")).build()) {
      Debugger debugger = SimulatedBoard.emulationOf(board).debugger();
      Monitor monitor = Monitor.local(debugger, line -> {});
      String[] walk = {
        "start first",
        "next second",
        "next call",
        "step count",
        "next test",
        "next recurse",
        "step count",
        "reverse-finish recurse",
        "reverse-next recurse",
        "reverse-next test",
        "finish call",
        "next inline",
        "next choose",
        "reverse-next inline",
        "step multiply",
        "finish inline",
        "next choose",
        "next print",
        "reverse-next choose",
        "reverse-next inline",
        "reverse-next call"
      };
      for (int i = 0; i < walk.length; i++) {
        String[] move = walk[i].split(" ", 2);
        monitor.execute(move[0]);
        assertThat(debugger.inspector().top().line())
            .as("move %d: %s", i, walk[i])
            .isEqualTo(Shapes.line(move[1]));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-O0, -gdwarf-2",
    "-O0, -gdwarf-5",
    "-O2, -gdwarf-3",
    "-O2, -gdwarf-4",
    "-O2, -gdwarf-5"
  })
  void anInlinedCallIsALineAndItsFunctionAFrame(String level, String dwarf) throws IOException {
    String out =
        debug(
            Shapes.hosted(directory, level, dwarf),
            "break " + Shapes.line("inline"),
            "continue",
            "print result",
            "step",
            "bt",
            "up",
            "print result + 1");

    assertThat(out)
        .contains(
            "Breakpoint 1, main () at shapes.c:" + Shapes.line("inline"), "$1 = 24\n", "$2 = 25\n")
        .containsPattern("#0 .* in area \\(shape=.*\\) at shapes.c:" + Shapes.line("multiply"))
        .containsPattern("#1 .* in main \\(\\) at shapes.c:" + Shapes.line("inline"));
  }

  @Test
  void aWatchpointOnALocalGoesWithItsFrame() throws IOException {
    String out =
        debug(
            Shapes.hosted(directory, "-g"),
            "tbreak sum",
            "continue",
            "next",
            "watch total",
            "continue 9",
            "info breakpoints");

    assertThat(out)
        .containsPattern("Watchpoint 2 deleted because .*\n.* in large_frame ")
        .endsWith("No breakpoints or watchpoints.\n");
  }

  @Test
  void showsTypesSourceAndLocalsAndLeavesALoop() throws IOException {
    String out =
        debug(
            Shapes.hosted(directory, "-g"),
            "ptype struct shape",
            "whatis factorial",
            "ptype square.color",
            "list 2,3",
            "until " + Shapes.line("choose"),
            "bt full",
            "until",
            "printf \"%s: %3d, %.2f\\n\", square.name, result, scale");

    assertThat(out)
        .contains(
            "type = struct shape {\n    int width;\n",
            "    int tilt : 5;\n    enum color color;\n    char name[8];\n    struct shape *next;\n}\n",
            "type = int (int)\n",
            "type = enum color {RED = 0, GREEN = 5}\n2\t#include <stdarg.h>\n3\t#include <stdio.h>\nTemporary",
            "        result = 36\n")
        .endsWith("square:  41, 1.50\n");
  }

  @Test
  void readsAPipeAndSurvivesMistakesAndDamagedDebugInformation() throws IOException {
    Path image = Shapes.hosted(directory, "-g");
    Path junk = Files.writeString(directory.resolve("junk"), "\u0001\u0002".repeat(300));
    Tool.of("fr30-elf-objcopy", "--update-section", ".debug_info=" + junk, image).run().check();
    Result result =
        Project.frsim("debug", image)
            .run(
                "\uFEFFb factorial\r\nnonsense\n\nc\nbt\np calls\nx/i 0x7000000\ndelete\nc\nrsi 99999\nc\n")
            .check(3);
    assertThat(result.out())
        .contains(" in main ", "$1 = 0", "No more reverse-execution history")
        .containsOnlyOnce("result 41");
    assertThat(result.err())
        .contains("Undefined command: \"nonsense\"", "Cannot access memory")
        .doesNotContain("Exception");
  }

  @Test
  void atATerminalItCompletesRemembersAndHaltsOnCtrlC() {
    // Without exec, some shells stay on as frsim's parent, and it is they that Ctrl-C ends.
    String command = "exec \"$FRSIM\" debug \"$IMAGE\"";
    try (Running terminal =
        // A background job inherits an ignored Ctrl-C.
        Tool.of("env", "--default-signal=INT", "script", "-qec", command, "/dev/null")
            .environment("SHELL", "/bin/sh")
            .environment("FRSIM", Project.root().resolve("frsim").toString())
            .environment("IMAGE", Shapes.hosted(directory, "-g").toString())
            .environment("TERM", "xterm")
            .environment("FRSIM_JAVA_OPTIONS", "-Duser.home=" + directory)
            .start()) {
      terminal.awaitOut("\\(frsim\\) ");
      terminal.type("tbr\tfacto\t\r");
      terminal.awaitOut("(?s)breakpoint 1 at .*\\(frsim\\) ");
      terminal.type("c\r");
      terminal.awaitOut("(?s)factorial \\(n=4\\).*\\(frsim\\) ");

      terminal.type("p spin += 1\r");
      terminal.awaitOut("(?s)\\$1 = 1.*\\(frsim\\) ");
      terminal.type("\020\r");
      terminal.awaitOut("(?s)\\$2 = 2.*\\(frsim\\) ");
      terminal.type("c\r");
      terminal.awaitOut("result 41");
      terminal.type("\003");
      terminal.awaitOut("(?s)Interrupted.*\\(frsim\\) ");
      terminal.type("quit\r");
      terminal.finish().check();
    }
    assertThat(directory.resolve(".frsim_history")).content().contains("p spin += 1");
  }

  @Test
  void aPlainRunExplainsItsCrash() throws IOException {
    String source =
        """
        #include <stdio.h>
        void (*volatile handler)(int) = 0;
        __attribute__((noipa)) int dispatch(int code) { handler(code); return 1; }
        int main(void) { return dispatch(getchar()) + puts("never"); }
        """;
    Result result =
        Project.frsim("run", Project.compile(directory, "wild", source, "-g", "-O0"), "--stats")
            .run("A")
            .check(125);
    assertThat(result.out()).isEmpty();
    assertThat(result.err())
        .contains("crashed at pc 0x00000000: ", "r4  0x00000041")
        .containsPattern(
            "#1 .* in dispatch \\(code=65\\) at wild.c:3\n +#2 .* in main \\(\\) at wild.c:4")
        .containsPattern(
            "latest first:\n.*<dispatch\\+\\w+> -> 0x00000000  call\n.*<main\\+\\w+> -> .*<dispatch>")
        .containsPattern("\ninstructions=.*\n$");
  }

  /** At reset the ROM answers at the RAM's addresses, and start-up then clears a word that is 0. */
  @Test
  void aWatchpointSetAtResetWaitsForARealChange() {
    assertThat(
            debug(Project.demo("tasks"), "watch ticks", "continue", "reverse-continue 2").lines())
        .filteredOn(line -> line.matches("(Old|New) value.*|No more.*"))
        .containsExactly("Old value = 0", "New value = 1", "No more reverse-execution history.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O0", "-O2"})
  void aStepStopsWhereALongjmpLandsUnlessThatIsInsideTheCall(String level) {
    String source =
        """
        #include <setjmp.h>
        jmp_buf outer, inner; volatile int n;
        __attribute__((noipa)) int fail(jmp_buf to) { if (!n) longjmp(to, 1); return n; }
        __attribute__((noipa)) void recover(void) { if (!setjmp(inner)) fail(inner); }
        int main(void) {
          if (setjmp(outer)) return n;
          recover();
          fail(outer);
          return 1;
        }
        """;
    Path image = Project.compile(directory, "jump", source, level, "-g");
    String landing =
        "(?s).*\nA longjmp has left the call.\n[^\n]*main \\(\\) at jump.c:6\n[^\n]*\n";

    assertThat(debug(image, "break 7", "continue", "next", "next"))
        .containsSubsequence("7\t", "8\t", "A longjmp")
        .matches(landing);
    assertThat(debug(image, "break fail if to == outer", "continue", "finish")).matches(landing);
    assertThat(debug(image, "break longjmp", "continue 2", "finish")).matches(landing);
  }

  private static String debug(Path image, String... commands) {
    StringBuilder out = new StringBuilder();
    try (Board board = Board.builder().image(image).build()) {
      Debugger debugger = SimulatedBoard.emulationOf(board).debugger();
      Arrays.stream(commands)
          .forEach(Monitor.local(debugger, line -> out.append(line).append('\n'))::execute);
    }
    return out.toString();
  }
}
