package org.frsim.system.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.refusal;
import static org.frsim.system.limits.Limits.sparse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Options, and firmware that asks for too much. */
class RunLimitsTest {
  @TempDir Path directory;

  @Test
  void options() {
    int hours = limit("Years in a time") * 365 * 24;
    capped("demo", "hello", "--max-time", hours + "h").run().check();
    assertThat(refusal("demo", "hello", "--max-time", hours + 1 + "h")).contains("limit");
    assertThat(refusal("test", "a.elf", "--jobs", limit("Tests run at a time") + 1))
        .contains("--jobs");
  }

  @Test
  void anImageThatNeverExits() {
    assertThat(capped("test", Project.demo("web")).run().check(1).out())
        .contains("the time-out of " + 60 * limit("Minutes of board time") + "s passed");
  }

  @Test
  void hostCalls() throws IOException {
    sparse(directory.resolve("f"), 4 << 20);
    Path elf =
        Project.compile(
            directory,
            "greedy",
            """
            #include <fcntl.h>
            #include <stdio.h>
            #include <string.h>
            #include <unistd.h>
            static char *const spare = (char *)0x1000000;
            static int opens(int length) {
              memset(spare, '/', length);
              spare[0] = '.';
              strcpy(spare + length - 1, "f");
              int file = open(spare, O_RDONLY);
              close(file);
              return file >= 0;
            }
            int main(void) {
              int path = 3, files = 0;
              while (opens(path + 1)) path++;
              while (open("f", O_RDONLY) >= 0) files++;
              printf("%d %d %d", path, files, (int)read(3, spare, 4 << 20));
              return 0;
            }
            """);
    assertThat(capped("run", elf, "--host-dir", directory).run().check().out())
        .isEqualTo(
            limit("Bytes in a semihosting call's path")
                + " "
                + limit("Host files open")
                + " "
                + limit("One `read`"));
  }

  @Test
  void placesOfRuleWarnings() {
    int limit = limit("Places in the code");
    Path elf =
        Project.compile(
            directory,
            "breaker",
            "int word; int main(void) { asm volatile(\".rept %d\\nor r15,@%%0\\n.endr\" :: \"r\"(&word)); return 0; }"
                .formatted(2 * limit));
    String warnings = capped("run", elf).run().check().err();
    assertThat(warnings.lines().filter(line -> line.contains("warning: "))).hasSize(1);
    assertThat(warnings).contains(" at " + (limit - 1) + " more places", 2 * limit + " times");
  }

  @Test
  void moreCodeThanTheCacheHolds() {
    // Each function is a region of its own: LDI:8 and RET.
    String source =
        """
        int main(void) {
          volatile unsigned *code = (unsigned *)0x1000000;
          for (int i = 0; i < COUNT; i++) code[i] = 0xc0049720 | (i & 255) << 20;
          for (int i = 0; i < COUNT; i++)
            if (((int (*)(void))(code + i))() != (i & 255)) return 1;
          return 0;
        }
        """;
    Path elf =
        Project.compile(directory, "wide", source, "-DCOUNT=" + (limit("Compiled regions") + 500));
    capped("run", elf, "--engine", "eager").run().check();
  }

  @Test
  void endlessInputWaitsAndEndlessOutputIsForgotten() throws IOException {
    Limits.tightlyCapped("demo", "tasks", "--pace", "realtime")
        .input(Path.of("/dev/zero"))
        .run()
        .check();

    Project.compile(
        directory,
        "flood",
        """
        #include <string.h>
        #include <unistd.h>
        int main(void) {
          static char line[65536];
          memset(line, 'y', sizeof line);
          for (int i = 0; i < 2048; i++) write(1, line, sizeof line);
          return write(1, "done", 4) != 4;
        }
        """);
    Path scenario =
        Files.writeString(
            directory.resolve("flood.yaml"),
            "{version: 1, image: flood.elf, steps: [expect: done]}");
    Limits.tightlyCapped("test", scenario).run().check();
  }

  @Test
  void whatHostCallsReadIsForgottenOrEndsARecording() {
    String source =
        """
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
          for (int mebibytes = 1; mebibytes <= COUNT; mebibytes++) {
            for (int left = 1 << 20; left > 0;) left -= read(0, (char *)0x200000, left);
            printf("%d\\n", mebibytes);
            fflush(stdout);
          }
        }
        """;
    int mebibytes = limit("Input while recording") >> 20;
    Path elf = Project.compile(directory, "reader", source, "-DCOUNT=" + (mebibytes + 20));
    Path file = directory.resolve("recording");

    Limits.tightlyCapped("run", elf).input(Path.of("/dev/zero")).run().check();
    Result live = capped("run", elf, "--record", file).input(Path.of("/dev/zero")).run().check();
    assertThat(live.err()).contains("the recording ends here");
    assertThat(live.out()).hasLineCount(mebibytes + 20);
    assertThat(capped("run", "--replay", file).run().check(124).out().lines())
        .hasSizeBetween(mebibytes - 1, mebibytes);
  }
}
