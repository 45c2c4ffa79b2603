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
    checkWithGenhtml2(lcov);
  }

  @Test
  void aFunctionWhoseBraceHasALineOfItsOwnGetsACountForItsFirstLine() throws IOException {
    String source =
        "static int one(void)\n{\n  return 1;\n}\nint main(void) { return one() - 1; }\n";
    Path elf = Project.compile(directory, "brace", source, "-O0", "-g");
    assertThat(cover(elf, "jit")).contains("FN:1,one", "FNDA:1,one", "DA:1,1");
    checkWithGenhtml2(directory.resolve("coverage.info"));
  }

  @Test
  void genhtml2AcceptsHeavilyInlinedCode() throws IOException {
    String source =
        """
        #define STB_SPRINTF_IMPLEMENTATION
        #include "/usr/include/stb/stb_sprintf.h"
        int main(void) { char text[99]; return stbsp_sprintf(text, "%d %s %f", 1, "a", 2.5) - 12; }
        """;
    assertThat(cover(Project.compile(directory, "stb", source, "-g"), "jit"))
        .contains("FNDA:1,main");
    checkWithGenhtml2(directory.resolve("coverage.info"));
  }

  /** {@code .ci/run install} unpacks this version. Any inconsistency is an error to it. */
  private void checkWithGenhtml2(Path lcov) {
    Path home = Project.root().resolve("target/toolchain/lcov/usr");
    Tool.of("perl", "-I", home.resolve("lib/lcov"), home.resolve("bin/genhtml"))
        .with("--branch-coverage", lcov, "-o", directory.resolve("html2"))
        .in(Project.root())
        .run()
        .check();
  }

  private List<String> cover(Path elf, String engine) throws IOException {
    Path lcov = directory.resolve("coverage.info");
    Project.frsim("run", elf, "--engine", engine, "--coverage", lcov).run().check();
    return Files.readAllLines(lcov);
  }
}
