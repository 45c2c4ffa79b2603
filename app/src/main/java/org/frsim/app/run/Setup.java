package org.frsim.app.run;

import org.frsim.emulation.EmulationBuilder;

/** The configuration of a run, which features change before the boards are built. */
public final class Setup {
  private final EmulationBuilder builder = new EmulationBuilder();
  private final Presets presets;
  private boolean needsImage = true;

  public Setup(Presets presets) {
    this.presets = presets;
  }

  public EmulationBuilder builder() {
    return builder;
  }

  public Presets presets() {
    return presets;
  }

  /** Lets the run go ahead with no IMAGE, as when a snapshot brings the firmware. */
  public void allowNoImage() {
    needsImage = false;
  }

  public boolean needsImage() {
    return needsImage;
  }
}
