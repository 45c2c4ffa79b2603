package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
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
  void noPathLeadsOutOfTheHostDirectory() throws IOException {
    Path secret = Files.writeString(directory.resolve("secret"), "kept");
    Path files = Files.createDirectory(directory.resolve("files"));
    Files.createDirectory(directory.resolve("files-too"));
    Files.createSymbolicLink(files.resolve("link"), secret);
    Files.createSymbolicLink(files.resolve("up"), directory);
    Files.createSymbolicLink(files.resolve("dangling"), directory.resolve("new"));
    Tool.of("mkfifo", files.resolve("pipe")).run().check();
    Path elf =
        Project.compile(
            directory,
            "opener",
            """
            #include <stdio.h>
            int main(void) {
              char path[4096];
              while (scanf("%4095s", path) == 1)
                if (fopen(path, "r") || fopen(path, "w")) puts(path);
              return 0;
            }
            """);
    String paths =
        secret
            + " ../secret ../files-too/new link up/secret up/new dangling pipe . .. up/files/fine";

    Result result = Project.frsim("run", elf, "--host-dir", files).run(paths);

    assertThat(result.check().out()).isEqualTo("up/files/fine\n");
    assertThat(secret).hasContent("kept");
    assertThat(directory.resolve("new")).doesNotExist();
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
