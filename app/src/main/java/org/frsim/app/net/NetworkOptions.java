package org.frsim.app.net;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Presets;
import org.frsim.app.run.Run;

/** The options for the network and its capture. */
public final class NetworkOptions implements Feature {
  private final Option net =
      Option.value(
          "--net",
          "END",
          "none (default), user[,forward=tcp:8080:80][,forward=udp:...][,outbound], listen:PORT,"
              + " connect:HOST:PORT, tap:NAME or replay:FILE; then any of ,loss=2% ,corrupt=1%"
              + " ,delay=5ms ,jitter=1ms ,seed=7.");
  private final Option pcap =
      Option.output("--pcap", "Record frames, stamped in the board's time.");

  @Override
  public List<Option> options() {
    return List.of(net, pcap);
  }

  @Override
  public void attach(Run run) {
    boolean hasPreset = !run.setup().presets().network().equals(Presets.NONE.network());
    if (net.isSet() || pcap.isSet() || hasPreset || run.boards().size() > 1) {
      new Networking(run).attach(net, pcap);
    }
  }
}
