package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However a user wanders back and forth, the run's results are those of a plain run. */
class WanderingTest {
  private static final List<String> MOTIONS =
      List.of("step", "next", "stepi 300", "nexti", "continue", "finish");
  private static final List<String> RESULTS =
      List.of("coverage", "vcd", "profile", "trace", "save");

  @Test
  void throughAPreemptiveKernel(@TempDir Path plain, @TempDir Path debugged) {
    Random random = new Random(6);
    String walk =
        random
            .ints(120, 0, MOTIONS.size())
            .mapToObj(i -> (random.nextInt(3) == 0 ? "reverse-" : "") + MOTIONS.get(i) + "\n")
            .collect(Collectors.joining());

    tasks("run", plain).run().check(124);
    String session =
        tasks("debug", debugged)
            .run("break reschedule\nbreak print\nwatch ticks\n" + walk + "delete\ncontinue\n")
            .check(124)
            .out();

    assertThat(session).contains("Breakpoint 1, ", "Breakpoint 2, ", "Old value");
    assertThat(debugged.resolve("uart"))
        .hasSameBinaryContentAs(plain.resolve("uart"))
        .content()
        .contains("heartbeat 1");
    RESULTS.forEach(
        name -> assertThat(debugged.resolve(name)).hasSameBinaryContentAs(plain.resolve(name)));
  }

  private static Tool tasks(String command, Path directory) {
    Tool tool =
        Project.frsim(
                command,
                Project.demo("tasks"),
                "--max-time",
                "250ms",
                "--trace-only",
                "devices",
                "--uart0",
                "file:uart")
            .in(directory);
    RESULTS.forEach(name -> tool.with("--" + name, name));
    return tool;
  }
}
