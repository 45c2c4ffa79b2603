package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.fuzz.Fuzzer;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenarioFileTest {
  private static final String VALIDATE =
      """
      import json, jsonschema, sys, yaml
      schema = json.load(open(sys.argv[1]))
      for name in sys.argv[2:]:
          jsonschema.validate(yaml.safe_load(open(name)), schema)
      """;

  @TempDir Path directory;

  @Test
  void theSchemaTakesTheDemosScenariosAndRefusesAMistake() throws IOException {
    Path wrong =
        Files.writeString(directory.resolve("wrong.yaml"), "{version: 1, steps: [{set-pin: PA0}]}");

    validate(scenarios().toArray()).check();
    assertThat(validate(wrong).check(1).err()).contains("ValidationError");
  }

  @Test
  void noFileMakesTheReaderThrow() throws Exception {
    List<byte[]> seeds = new ArrayList<>();
    for (Path scenario : scenarios()) {
      seeds.add(Files.readAllBytes(scenario));
    }
    // A scenario is meant to hold patterns; what they may cost is bounded, and has its own test.
    String patterns = "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexInjection";
    Fuzzer.run(ScenarioTarget.class, 10_000, seeds, directory, patterns);
  }

  private static Result validate(Object... files) {
    return Tool.of(
            "/usr/bin/python3", "-c", VALIDATE, Project.root().resolve("docs/scenario.schema.json"))
        .with(files)
        .run();
  }

  private static List<Path> scenarios() throws IOException {
    try (Stream<Path> demos = Files.list(Project.root().resolve("firmware/demos"))) {
      return demos
          .filter(Files::isDirectory)
          .map(demo -> demo.resolve(demo.getFileName() + ".yaml"))
          .toList();
    }
  }
}
