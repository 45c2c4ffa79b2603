package org.frsim.app.run;

import java.io.IOException;
import java.util.List;
import org.frsim.app.cli.Option;

/**
 * A group of options and what they do to a run. Every run makes one of each, so the constructor
 * only declares options, and the work lies in other classes that load when an option is set.
 */
public interface Feature {
  List<Option> options();

  /** Called before the boards are built. */
  default void configure(Setup setup) throws IOException {}

  /** Called once the boards are built, loaded and reset, before their first instruction. */
  default void attach(Run run) throws IOException {}
}
