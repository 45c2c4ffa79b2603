package org.frsim.system.app;

import org.frsim.emulation.yaml.Yaml;
import org.frsim.emulation.yaml.YamlException;
import org.frsim.scenario.Scenario;

/** A Jazzer target: any bytes are a scenario, or are refused. */
public final class ScenarioTarget {
  private ScenarioTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      new Scenario(Yaml.parse("fuzz", input));
    } catch (YamlException refused) {
      // As it should be.
    }
  }
}
