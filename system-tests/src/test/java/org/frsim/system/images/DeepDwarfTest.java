package org.frsim.system.images;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.frsim.images.Program;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debug information that nests past its limits is left out, and the lines remain. */
class DeepDwarfTest {
  @TempDir Path directory;

  @Test
  void blocks() {
    assertLeftOut(
        "int main(void) {" + "{ volatile int x = 1;".repeat(250) + "}".repeat(251),
        "more than 200 deep");
  }

  @Test
  void types() {
    assertLeftOut("int " + "*".repeat(150) + "p; int main(void) {}", "nested too deeply");
  }

  private void assertLeftOut(String source, String cause) {
    Program program =
        Program.read(List.of(Project.compile(directory, "deep", source, "-O0", "-g").toString()));
    DebugInfo info = program.debugInfo();
    info.globals();

    assertThat(info.problems())
        .anySatisfy(problem -> assertThat(problem).contains("deep.elf", cause));
    assertThat(info.lines().at(program.symbols().named("main").orElseThrow().address()))
        .isPresent();
  }
}
