package org.frsim.system.firmware;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoImagesTest {
  @Test
  void committedImagesAreWhatTheirSourcesBuild(@TempDir Path out) throws IOException {
    Path firmware = Project.root().resolve("firmware");
    Tool.of("make", "-j2", "-C", firmware, "OUT=" + out).run().check();

    List<String> names;
    try (Stream<Path> demos = Files.list(firmware.resolve("demos"))) {
      names = demos.filter(Files::isDirectory).map(demo -> demo.getFileName().toString()).toList();
    }
    assertThat(names).contains("hello", "tasks");
    for (String name : names) {
      Path built = out.resolve(name).resolve(name + ".elf");
      assertThat(Files.mismatch(built, Project.demo(name)))
          .withFailMessage("%s.elf is stale: run `make -C firmware`", name)
          .isEqualTo(-1);
      assertThat(Files.readString(built, ISO_8859_1).contains(firmware.toString()))
          .withFailMessage("%s.elf names the directory that it was built in", name)
          .isFalse();
    }
  }
}
