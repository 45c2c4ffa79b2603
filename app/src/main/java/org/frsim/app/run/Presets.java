package org.frsim.app.run;

import java.util.OptionalInt;

/**
 * What a built-in demo gets when the user's options do not say otherwise.
 *
 * @param network the default of {@code --net}
 * @param pagePort the host's port for the page that the board serves, if it serves one
 * @param dashboardPort the default of {@code --web}, if the dashboard is on by default
 */
public record Presets(String network, OptionalInt pagePort, OptionalInt dashboardPort) {
  public static final Presets NONE = new Presets("none", OptionalInt.empty(), OptionalInt.empty());
}
