package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.fuzz.Fuzzer;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class ScenarioFileTest {
  @TempDir Path directory;

  @Test
  void theSchemaTakesTheDemosScenariosAndRefusesAMistake() throws IOException {
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
            .getSchema(Files.readString(Project.root().resolve("docs/scenario.schema.json")));
    for (Path scenario : scenarios()) {
      assertThat(schema.validate(tree(Files.readString(scenario))))
          .as(scenario.toString())
          .isEmpty();
    }
    for (String step : List.of("{set-pin: PA0}", "{run: 5}", "{expcet: x}", "expect")) {
      assertThat(schema.validate(tree("{version: 1, steps: [" + step + "]}")))
          .as(step)
          .isNotEmpty();
    }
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

  /** The validator's own YAML reader does not follow aliases. */
  private static JsonNode tree(String yaml) {
    return new ObjectMapper()
        .valueToTree(new Load(LoadSettings.builder().build()).loadFromString(yaml));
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
