package org.frsim.app.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.frsim.app.cli.Option;
import org.frsim.app.run.OutputFiles;
import org.frsim.app.run.Presets;
import org.frsim.app.run.Run;
import org.frsim.emulation.link.Links;
import org.frsim.net.NetException;
import org.frsim.net.capture.CaptureReplay;
import org.frsim.net.capture.PcapWriter;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.spec.NetSpec;
import org.frsim.net.user.Forward;
import org.frsim.net.user.Subnet;
import org.frsim.net.user.UserNetwork;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** Gives a run its network and its capture. */
final class Networking {
  private static final int HTTP_PORT = 80;

  private final Run run;
  private final Presets presets;

  Networking(Run run) {
    this.run = run;
    presets = run.setup().presets();
  }

  void attach(Option net, Option pcap) {
    try {
      NetSpec spec = NetSpec.parse(net.text(presets.network()));
      if (spec.opener() != null) {
        connect(spec, /* isPreset= */ !net.isSet());
      } else if (run.boards().size() > 1) {
        connect(net.isSet() ? spec : null, /* isPreset= */ false);
      }
    } catch (NetException e) {
      throw net.wrong(Text.cause(e));
    }
    if (pcap.isSet()) {
      capture(pcap);
    }
  }

  private void connect(@Nullable NetSpec spec, boolean isPreset) {
    Links links = run.emulation().connect(spec, run.console()::say);
    run.onSummary(() -> finish(links));
    if (links.farEnd() instanceof UserNetwork user) {
      if (isPreset) {
        presets.pagePort().ifPresent(port -> forwardPage(user, port));
      }
      user.forwards().forEach(this::announce);
    }
    if (links.isLive()) {
      run.markLive();
    }
  }

  private static void forwardPage(UserNetwork user, int preferredPort) {
    try {
      user.forward(toWebServer(preferredPort));
    } catch (NetException taken) {
      user.forward(toWebServer(0));
    }
  }

  private static Forward toWebServer(int port) {
    InetAddress loopback = Ipv4.toInet(Ipv4.parseAddress("127.0.0.1"));
    return new Forward(true, new InetSocketAddress(loopback, port), Subnet.FIRST_BOARD, HTTP_PORT);
  }

  private void announce(Forward forward) {
    if (presets.pagePort().isPresent() && forward.isTcp() && forward.boardPort() == HTTP_PORT) {
      String address = forward.host().getHostString();
      String host =
          address.equals("127.0.0.1") || address.equals("0.0.0.0") ? "localhost" : address;
      run.console()
          .say("the board's page is at http://" + host + ":" + forward.host().getPort() + "/");
    } else {
      run.console().say("forwarding " + forward.describe());
    }
  }

  private void capture(Option pcap) {
    Links links = run.emulation().links();
    if (links != null
        && links.farEnd() instanceof CaptureReplay replay
        && replay.isOf(pcap.path())) {
      throw pcap.wrong("that would overwrite the capture that is being replayed");
    }
    if (run.boards().size() == 1 && run.board().connectors().ethernet() == null) {
      throw pcap.wrong("the board " + run.board().name() + " has no Ethernet");
    }
    try {
      OutputFiles.check(pcap.path().toString());
    } catch (IOException e) {
      throw pcap.wrong("cannot write " + Text.cause(e));
    }
    run.onStart(() -> startCapture(pcap));
  }

  private void startCapture(Option pcap) {
    try {
      PcapWriter writer = new PcapWriter(pcap.path(), run::fail);
      run.onClose(writer);
      run.emulation().observeFrames(writer::write);
    } catch (NetException e) {
      throw pcap.wrong(Text.cause(e));
    }
  }

  private void finish(Links links) {
    // What is in flight between several boards belongs to their snapshot, and arrives after it.
    if (run.boards().size() == 1 || !run.isSaved()) {
      links.drain();
    }
    links
        .log()
        .drops()
        .forEach(
            (cause, count) ->
                run.console()
                    .say(
                        "the network dropped "
                            + count
                            + (count == 1 ? " frame: " : " frames: ")
                            + cause));
  }
}
