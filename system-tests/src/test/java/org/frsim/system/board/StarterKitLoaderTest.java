package org.frsim.system.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A boot loader on the MB91302 starter kit takes a program by YMODEM, stores it and runs it. */
class StarterKitLoaderTest {
  private static final String SCENARIO =
      """
      version: 1
      board: mb91302-sk
      image: loader.elf
      steps:
        - expect: Am29DL640D
        - expect: send a file
        - send-ymodem: program.bin
        - expect-led: led7
          state: lit
        - expect-exit: 42
      """;

  @TempDir Path scratch;

  @Test
  void theProgramRunsFromSdramAfterPassingThroughTheFlash() throws IOException {
    Path sources = Project.root().resolve("system-tests/src/test/firmware/starter-kit");
    Tool.of("fr30-elf-gcc", "-O2", "-ffreestanding", "-nostdlib", "-o", "loader.elf")
        .with("-Wl,-ereset,-Ttext=0x01100000", "-Wl,--section-start=.boot=0x80000")
        .with(
            "-Wl,--section-start=.vectors=0xffff8",
            sources.resolve("start.s"),
            sources.resolve("loader.c"))
        .in(scratch)
        .run()
        .check();
    Tool.of("fr30-elf-as", sources.resolve("program.s"), "-o", "program.o")
        .in(scratch)
        .run()
        .check();
    Tool.of("fr30-elf-objcopy", "-O", "binary", "program.o", "program.bin")
        .in(scratch)
        .run()
        .check();

    Path scenario = Files.writeString(scratch.resolve("load.yaml"), SCENARIO);
    assertThat(Project.frsim("test", scenario).run().out()).contains("1 passed, 0 failed");
  }
}
