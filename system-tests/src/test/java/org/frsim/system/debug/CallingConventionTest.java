package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.debug.monitor.Monitor;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The monitor calls functions that GCC compiled. The expected values are those that the source
 * gives.
 */
class CallingConventionTest {
  private static final String SOURCE =
      """
      #include <stdarg.h>
      #include <stdio.h>
      #include <stdlib.h>
      #include <string.h>

      #define KEEP __attribute__((noipa, used))

      struct point { short x, y; };
      struct box { struct point low, high; char name[6]; long long area; };

      volatile int counter;
      struct box unit = {{1, 2}, {3, 4}, "unit", 5};

      KEEP int add(int a, int b) { return a + b; }
      KEEP int six(int a, int b, int c, int d, signed char e, unsigned short f) {
        return ((((a * 10 + b) * 10 + c) * 10 + d) * 10 + e) * 100000 + f;
      }
      KEEP long long split(int a, int b, int c, long long d, int e) { return d * e + a + b + c; }
      KEEP double scale(float a, double b) { return a * b; }
      KEEP struct box grow(struct box b, int by) { b.high.x += by; b.area <<= 32; return b; }
      KEEP struct point corner(short x) { struct point p = {x, -x}; return p; }
      KEEP int width(struct point p) { return p.x - p.y; }
      KEEP const char *skip(const char *s, int n) { return s + n; }
      KEEP int length(const char *s) { return strlen(s); }
      KEEP double sum(int n, ...) {
        va_list list;
        double total = 0;
        va_start(list, n);
        while (n--) total += va_arg(list, double);
        va_end(list);
        return total;
      }
      KEEP void bump(void) { counter++; }
      KEEP void spin(void) { for (;;) counter++; }
      KEEP void hang(void) { counter = 77; for (;;) {} }
      KEEP void crash(void) { counter = 77; ((void (*)(void))0x70000000)(); }
      KEEP void leave(void) { exit(3); }
      KEEP long long wide(int n) {
        bump();
        return n; /* wide */
      }
      int (*pointer)(int, int) = add;

      int main(void) {
        int total = add(counter, 1); /* first */
        total += add(total, 10); /* second */
        total += wide(100) >> 32; /* third */
        printf("total %d counter %d\\n", total, counter); /* print */
        return 0;
      }
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"-O0", "-O2"})
  void passesAndReturnsEveryKindOfValue(String level) throws IOException {
    List<String> out = new ArrayList<>();
    try (Board board =
        Board.builder().image(Project.compile(directory, "calls", SOURCE, level, "-g")).build()) {
      Monitor monitor = Monitor.local(SimulatedBoard.emulationOf(board).debugger(), out::add);
      monitor.execute("start");
      String[][] cases = {
        {"six(1, 2, 3, 4, -1, 65535)", "1233965535"},
        {"split(1, 2, 3, 0x100000001, 3)", "12884901897"},
        {"scale(1.5, 4)", "6"},
        {
          "grow(unit, 7)",
          "{low = {x = 1, y = 2}, high = {x = 10, y = 4}, name = \"unit\", area = 21474836480}"
        },
        {"unit.high.x", "3"},
        {"width(corner(5))", "10"},
        {"length(skip(\"hello\\n\", 2))", "4"},
        {"sum(3, 1.5, (float) 2, 4.25)", "7.75"},
        {"pointer(3, 4) + (*pointer)(1, 1)", "9"},
        {"((long long (*)(int)) wide)(-2)", "-2"},
      };
      for (String[] each : cases) {
        monitor.execute("print " + each[0]);
        assertThat(out).last().asString().endsWith(" = " + each[1]);
      }
      assertThatThrownBy(() -> monitor.execute("print add(1)")).hasMessageContaining("Too few");
      assertThatThrownBy(() -> monitor.execute("print width(1)"))
          .hasMessageContaining("Cannot pass");
    }
  }

  @Test
  void aSessionOfCallsReturnsAndJumpsReplaysExactly() throws IOException {
    Path image = Project.compile(directory, "calls", SOURCE, "-O0", "-g");
    Path recording = directory.resolve("calls.rec");
    String script =
        """
        start
        set direct-call-timeout 0.01
        call bump()
        call spin()
        call hang()
        call crash()
        call leave()
        tbreak add
        print add(20, 22)
        backtrace
        finish
        break wide
        commands
        return 0x700000000
        continue
        end
        tbreak %d
        continue
        jump %d
        """
            .formatted(line("print"), line("third"));
    Result session = Project.frsim("debug", image, "--record", recording).run(script).check(0);
    // total is 2 + 12, and then 7 from each of two forced returns.
    assertThat(session.out())
        .contains("#1  <function called from frsim>\n#2 ", " = 42\n", "total 28 counter 1\n");
    assertThat(session.err().lines().filter(line -> line.endsWith("has been undone."))).hasSize(4);
    assertThat(Project.frsim("run", "--replay", recording).run().check(0).out())
        .isEqualTo("total 28 counter 1\n");
  }

  private static long line(String label) {
    return SOURCE.substring(0, SOURCE.indexOf("/* " + label + " */")).lines().count();
  }
}
