package org.frsim.system.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Coverage against gcov on the same program built for the host, and against genhtml. */
class CoverageTest {
  private static final String SOURCE =
      """
      volatile int sink;
      static void never(void) {
        sink = 1;
      }
      static int steps(unsigned n) {
        int count = 0;
        while (n != 1) {
          if (n & 1)
            n = 3 * n + 1;
          else
            n >>= 1;
          count++;
        }
        return count;
      }
      int main(void) {
        for (unsigned i = 1; i <= 2000; i++) {
          sink = steps(i);
          if (sink < 0)
            never();
        }
        return 0;
      }
      """;

  @TempDir Path directory;

  @Test
  void countsAreGcovsOnEveryEngine() throws IOException {
    Path elf = Project.compile(directory, "collatz", SOURCE, "-O0", "-g");
    List<String> lcov = cover(elf, "jit");
    assertThat(cover(elf, "interpreter")).isEqualTo(lcov);
    assertThat(cover(elf, "eager")).isEqualTo(lcov);

    Tool.of("gcc", "--coverage", "collatz.c", "-o", "collatz").in(directory).run().check();
    Tool.of(directory.resolve("collatz")).run().check();
    String gcov = Tool.of("gcov", "--stdout", "collatz.c").in(directory).run().check().out();
    Map<Integer, Long> counts = new TreeMap<>();
    Matcher line = Pattern.compile("(?m)^ *(\\d+|#+)\\*?: *(\\d+):").matcher(gcov);
    while (line.find()) {
      counts.put(Integer.valueOf(line.group(2)), Long.valueOf(line.group(1).replace('#', '0')));
    }
    assertThat(counts).hasSizeGreaterThan(14);
    counts.forEach((number, count) -> assertThat(lcov).contains("DA:" + number + "," + count));
    assertThat(lcov).contains("FNDA:0,never", "FNDA:2000,steps", "FNH:2", "BRF:8", "BRH:7");
    assertThat(lcov).contains("BRDA:8,0,0," + counts.get(11), "BRDA:8,0,1," + counts.get(9));
  }

  @Test
  void genhtmlAcceptsTheCoverageOfOptimizedFirmware() {
    Path lcov = directory.resolve("tasks.info");
    Project.frsim("run", Project.demo("tasks"), "--max-time", "100ms", "--coverage", lcov)
        .run()
        .check(124);
    Result result =
        Tool.of("genhtml", "--branch-coverage", lcov, "-o", directory.resolve("html"))
            .in(Project.root())
            .run()
            .check();
    assertThat(result.err()).doesNotContain("WARNING", "ERROR");
    assertThat(result.out()).containsPattern("branches\\.*: \\d\\d\\.\\d%");
  }

  private List<String> cover(Path elf, String engine) throws IOException {
    Path lcov = directory.resolve("collatz.info");
    Project.frsim("run", elf, "--engine", engine, "--coverage", lcov).run().check();
    return Files.readAllLines(lcov);
  }
}
