package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GCC's own test harness, from Debian's gcc-12-source, on the board file. */
class DejaGnuTest {
  private static final String SUITE = "gcc-12.2.0/gcc/testsuite/";
  private static final String EXECUTE = SUITE + "gcc.c-torture/execute/";
  private static final List<String> PROGRAMS =
      List.of(
          "20000112-1.c", "memcpy-1.c", "fprintf-2.c", "printf-2.c", "user-printf.c", "pr47237.c");

  @Test
  void passesGoodProgramsAndFailsOneThatAborts(@TempDir Path directory) throws IOException {
    Tool.of("tar", "-xf", "/usr/src/gcc-12/gcc-12.2.0-dfsg.tar.xz", "--occurrence")
        .with(SUITE + "lib", SUITE + "config", EXECUTE + "execute.exp", EXECUTE + "gcc_tmpnam.h")
        .with(PROGRAMS.stream().map(program -> EXECUTE + program).toArray())
        .in(directory)
        .run()
        .check();
    Files.writeString(
        directory.resolve(EXECUTE + "aborts.c"), "int main(void) { __builtin_abort(); }\n");
    Files.writeString(
        directory.resolve("site.exp"),
        """
        set target_triplet fr30-unknown-elf
        set target_alias fr30-elf
        set tmpdir .
        set GCC_UNDER_TEST fr30-elf-gcc
        set TORTURE_OPTIONS [list -O2]
        """);

    Tool.of(
            "runtest",
            "--tool",
            "gcc",
            "--srcdir",
            directory.resolve(SUITE),
            "--target_board=frsim",
            "execute.exp")
        .environment("DEJAGNU", Project.root().resolve("app/dejagnu/site.exp"))
        .environment("FRSIM", Project.root().resolve("frsim"))
        .environment("USER", "frsim")
        .in(directory)
        .run();

    List<String> summary = Files.readAllLines(directory.resolve("gcc.sum"));
    assertThat(summary)
        .filteredOn(line -> line.matches("PASS: .* execution test"))
        .hasSameSizeAs(PROGRAMS);
    assertThat(summary)
        .filteredOn(line -> line.matches("(FAIL|ERROR|UNRESOLVED): .*"))
        .singleElement()
        .asString()
        .contains("aborts.c", "execution test");
  }
}
