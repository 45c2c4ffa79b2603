package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ratios of MB91403 manual 1.2, in board cycles. The firmware also compares the results. */
class EngineSpeedTest {
  @Test
  void theEnginesAreAsMuchFasterThanPlainCAsTheManualSays(@TempDir Path scratch) {
    Path image = KitFirmware.build("bench/firmware/crypto", scratch, "");
    for (String timing : List.of("fast", "accurate")) {
      List<String> lines =
          Project.frsim("run", image, "--strict", "--timing", timing)
              .run()
              .check()
              .out()
              .lines()
              .toList();
      assertThat(lines).hasSize(9);
      for (String line : lines) {
        String[] words = line.split(" ", -1);
        boolean isPower = line.startsWith("DH");
        assertThat(Math.round(Double.parseDouble(words[1]) / Double.parseDouble(words[2])))
            .as("%s timing: %s", timing, line)
            .isBetween(isPower ? 85L : 30L, isPower ? 115L : 40L);
      }
    }
  }
}
