package org.frsim.app.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.frsim.api.internal.Text;
import org.frsim.api.internal.net.FrameObserver;
import org.frsim.api.internal.net.Segment;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Run;
import org.frsim.devices.lan.Lan;
import org.frsim.net.NetException;
import org.frsim.net.capture.PcapWriter;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.spec.NetSpec;
import org.frsim.net.user.Forward;
import org.frsim.net.user.Subnet;
import org.frsim.net.user.UserNetwork;
import org.jspecify.annotations.Nullable;

/** Gives a run its network and its capture. */
final class Networking {
  private static final int DEMO_PORT = 8080;
  private static final int HTTP_PORT = 80;

  private final Run run;
  private final boolean isWebDemo;

  Networking(Run run, boolean isWebDemo) {
    this.run = run;
    this.isWebDemo = isWebDemo;
  }

  void attach(Option net, Option pcap) {
    Segment segment;
    try {
      NetSpec spec = NetSpec.parse(net.text(isWebDemo ? "user" : "none"));
      segment =
          spec.opener() == null && run.boards().size() == 1 ? null : connect(spec, !net.isSet());
    } catch (NetException e) {
      throw net.wrong(Text.cause(e));
    }
    if (pcap.isSet()) {
      capture(pcap, segment);
    }
  }

  private Segment connect(NetSpec spec, boolean isDefault) {
    Segment segment = new Segment(run.boards(), spec, run.console()::say);
    run.onClose(segment::closeEndpoint);
    run.onStop(stop -> finish(segment));
    UserNetwork user = segment.user();
    if (user != null) {
      if (isWebDemo && isDefault) {
        forwardDemo(user);
      }
      user.forwards().forEach(this::announce);
    }
    if (segment.isLive()) {
      run.markLive();
    }
    return segment;
  }

  private static void forwardDemo(UserNetwork user) {
    try {
      user.forward(toWebServer(DEMO_PORT));
    } catch (NetException taken) {
      user.forward(toWebServer(0));
    }
  }

  private static Forward toWebServer(int port) {
    InetAddress loopback = Ipv4.toInet(Ipv4.parseAddress("127.0.0.1"));
    return new Forward(true, new InetSocketAddress(loopback, port), Subnet.FIRST_BOARD, HTTP_PORT);
  }

  private void announce(Forward forward) {
    if (isWebDemo && forward.isTcp() && forward.boardPort() == HTTP_PORT) {
      String address = forward.host().getHostString();
      String host =
          address.equals("127.0.0.1") || address.equals("0.0.0.0") ? "localhost" : address;
      run.console()
          .say("the board's page is at http://" + host + ":" + forward.host().getPort() + "/");
    } else {
      run.console().say("forwarding " + forward.describe());
    }
  }

  private void capture(Option pcap, @Nullable Segment segment) {
    try {
      if (segment != null && segment.reads(pcap.path())) {
        throw pcap.wrong("that would overwrite the capture that is being replayed");
      }
      if (run.boards().size() == 1
          && !run.machine().ports().outputs().containsKey(Lan.TRANSMIT_PORT)) {
        throw pcap.wrong("the board " + run.board().name() + " has no Ethernet");
      }
      PcapWriter writer = new PcapWriter(pcap.path(), run::fail);
      run.onClose(writer);
      if (segment == null) {
        FrameObserver.watchCable(run.board(), writer::write);
      } else {
        segment.observe(writer::write);
      }
    } catch (NetException e) {
      throw pcap.wrong(Text.cause(e));
    }
  }

  private void finish(Segment segment) {
    segment.drain();
    segment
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
