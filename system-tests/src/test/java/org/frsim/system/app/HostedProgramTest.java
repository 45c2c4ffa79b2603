package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs from a stock link, through newlib. */
class HostedProgramTest {
  @TempDir Path directory;

  @Test
  void usesStandardStreamsAndFilesUnderTheHostDirectoryOnly() throws IOException {
    Path elf =
        Project.compile(
            directory,
            "files",
            """
            #include <stdio.h>
            int main(void) {
              int number;
              if (scanf("%d", &number) != 1) return 10;
              FILE *file = fopen("note.txt", "w+");
              if (!file) return 11;
              fprintf(file, "twice is %d", 2 * number);
              fseek(file, -2, SEEK_END);
              if (fscanf(file, "%d", &number) != 1 || fclose(file)) return 12;
              if (fopen("../files.c", "r")) return 13;
              printf("out %d\\n", number);
              fputs("err\\n", stderr);
              return 5;
            }
            """);
    Path files = Files.createDirectory(directory.resolve("files"));

    Project.frsim("run", elf).in(files).run("21").check(11);
    Result result = Project.frsim("run", elf, "--host-dir", files).run("21").check(5);

    assertThat(List.of(result.out(), result.err())).containsExactly("out 42\n", "err\n");
    assertThat(files.resolve("note.txt")).hasContent("twice is 42");
  }

  @Test
  void aCrashNamesItsFunction() {
    Path elf =
        Project.compile(
            directory, "crash", "int main(void) { return *(volatile int *)0x7000000; }");

    assertThat(Project.frsim("run", elf).run().check(125).err())
        .contains("(main+0x", "read of 0x07000000");
  }
}
