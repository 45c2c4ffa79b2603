package org.frsim.app.run;

import java.util.OptionalInt;

/**
 * What a built-in demo gets when the user's options do not say otherwise.
 *
 * @param network the default of {@code --net}
 * @param pagePort the host's port for the page that the board serves, if it serves one
 * @param dashboardPort the default of {@code --web}, if the dashboard is on by default
 * @param lineMode whether terminals echo and edit a line before they send it, as the firmware does
 *     neither
 */
public record Presets(
    String network, OptionalInt pagePort, OptionalInt dashboardPort, boolean lineMode) {
  public static final Presets NONE =
      new Presets("none", OptionalInt.empty(), OptionalInt.empty(), false);
}
