package org.frsim.app;

import java.util.List;
import org.frsim.app.analysis.AnalysisOptions;
import org.frsim.app.dashboard.DashboardOptions;
import org.frsim.app.debug.DebugOptions;
import org.frsim.app.lan.FilterTraceOptions;
import org.frsim.app.net.NetworkOptions;
import org.frsim.app.parts.PartsOptions;
import org.frsim.app.run.Feature;
import org.frsim.app.serial.SerialOptions;

/** Lists the features, each a group of options, that can attach to a run. */
final class Features {
  private Features() {}

  /**
   * In the order of attaching. The network must stand before history starts, and a serial port gets
   * standard input only if nothing before it has taken that.
   */
  static List<Feature> all() {
    return with(new DebugOptions(false));
  }

  static List<Feature> underMonitor() {
    return with(new DebugOptions(true));
  }

  static List<Feature> with(DebugOptions debugging) {
    return List.of(
        new NetworkOptions(),
        debugging,
        new FilterTraceOptions(),
        new PartsOptions(),
        new AnalysisOptions(),
        new DashboardOptions(),
        new SerialOptions());
  }
}
