package org.frsim.app.run;

import org.frsim.api.Board;
import org.frsim.api.BoardBuilder;

/** What a run will be made of. Features change it before the boards are built. */
public final class Setup {
  private final BoardBuilder builder = Board.builder();
  private final String demo;
  private boolean needsImage = true;

  public Setup(String demo) {
    this.demo = demo;
  }

  public BoardBuilder builder() {
    return builder;
  }

  /** The name of the built-in firmware that is to run, or an empty string. */
  public String demo() {
    return demo;
  }

  /** Lets the run go ahead with no IMAGE, as when a snapshot brings the firmware. */
  public void allowNoImage() {
    needsImage = false;
  }

  public boolean needsImage() {
    return needsImage;
  }
}
