package org.frsim.system.images;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.frsim.images.Image;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StockLinkTest {
  @ParameterizedTest
  @CsvSource({
    "-s, int main(void) { return 0; }",
    "-Ttext=0x200000, int main(void) { return 0; }",
    "-nostdlib, void _start(void) { for (;;); }",
    "-s, char over_the_reset_vector[2 << 20] = {1}; int main(void) { return 0; }",
  })
  void isTakenForAHostedProgram(String flag, String source, @TempDir Path directory) {
    assertThat(
            Image.read(Project.compile(directory, "a", source, flag).toString()).isHostedProgram())
        .isTrue();
  }
}
