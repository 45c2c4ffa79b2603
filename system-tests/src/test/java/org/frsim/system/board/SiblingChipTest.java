package org.frsim.system.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the example board of docs/softune.md, with S2 records whose entry address is 0, as Softune
 * has it.
 */
class SiblingChipTest {
  @TempDir Path scratch;

  @Test
  void anImageLinkedForItsMovedFlashRunsOnceABoardFileSaysWhereThatIs() {
    Path image = build();
    assertThat(Project.frsim("run", image).run().check(2).err())
        .contains("0x00400000", "outside the board's memory");

    Path board = Project.root().resolve("docs/examples/sibling.yaml");
    for (String engine : List.of("jit", "eager")) {
      Result run =
          Project.frsim("run", image, "--board", board, "--engine", engine, "--no-host-calls")
              .run()
              .check(125);
      assertThat(run.out()).isEqualTo("running from the moved flash\n");
      assertThat(run.err()).contains("loop on itself").doesNotContain("warning");
    }
  }

  @Test
  void anErasedFlashIsFoundOutByItsModeByte() {
    Path board = Project.root().resolve("docs/examples/sibling.yaml");
    Path code = scratch.resolve("code.mhx");
    Tool.of("fr30-elf-objcopy", "-j", ".sec1", build(), code).run().check();

    assertThat(Project.frsim("run", code, "--board", board, "--max-time", "1ms").run().err())
        .containsPattern("warning: reserved-bits .*mode byte");
  }

  private Path build() {
    Path source = Project.root().resolve("system-tests/src/test/firmware/sibling/start.s");
    Tool.of("fr30-elf-as", source, "-o", "start.o").in(scratch).run().check();
    Tool.of("fr30-elf-ld", "start.o", "-o", "start.elf", "-Ttext=0x400000", "--entry=0")
        .with("--section-start=.trap=0x4ffefc", "--section-start=.reset=0x4ffff8")
        .in(scratch)
        .run()
        .check();
    Tool.of("fr30-elf-objcopy", "-O", "srec", "-j", ".text", "-j", ".trap", "-j", ".reset")
        .with("start.elf", "project.mhx")
        .in(scratch)
        .run()
        .check();
    return scratch.resolve("project.mhx");
  }
}
