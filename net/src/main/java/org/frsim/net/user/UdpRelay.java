package org.frsim.net.user;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.frsim.net.Ethernet;
import org.frsim.net.LruMap;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.HostSockets;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;
import org.jspecify.annotations.Nullable;

/** Joins UDP flows to host sockets: inwards for forwards, outwards where a route allows. */
final class UdpRelay {
  static final int MAX_FLOWS = 256;

  private static final int FIRST_PORT = 49152;
  private static final int PORTS = 65536 - FIRST_PORT;

  /** Someone on the host who talks with a board. */
  private record Peer(Port port, SocketAddress address) {}

  private final NetScheduler timeline;
  private final NetLog log;
  private final Routes routes;
  private final Supplier<HostSockets> sockets;
  private final Consumer<Ipv4> output;
  private final ByteBuffer datagram = ByteBuffer.allocate(Udp.MAX_DATA);

  // Flows are named as the board sends them.
  private final LruMap<Flow, Peer> callers = new LruMap<>(MAX_FLOWS);
  private final LruMap<Peer, Flow> flowsOfCallers = new LruMap<>(MAX_FLOWS);
  private final LruMap<Flow, Peer> called = new LruMap<>(MAX_FLOWS);
  private int portsUsed;

  UdpRelay(
      NetScheduler timeline,
      NetLog log,
      Routes routes,
      Supplier<HostSockets> sockets,
      Consumer<Ipv4> output) {
    this.timeline = timeline;
    this.log = log;
    this.routes = routes;
    this.sockets = sockets;
    this.output = output;
  }

  InetSocketAddress listen(Forward forward) throws IOException {
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    new Port(channel, caller -> flowOf(caller, forward));
    return (InetSocketAddress) channel.bind(forward.host()).getLocalAddress();
  }

  /** Returns false if there is nowhere for it to go. */
  boolean receive(Udp udp) {
    // A server such as TFTP's answers from another port than the one that was called.
    Peer peer = callers.get(anyBoardPort(udp.flow()));
    try {
      peer = peer != null ? peer : callOut(udp.flow());
      if (peer != null
          && peer.port.channel.send(udp.data().duplicate(), peer.address) < udp.data().limit()) {
        log.dropped("the host's UDP buffer is full");
      }
    } catch (IOException | UnsupportedAddressTypeException e) {
      log.dropped("the host could not send a datagram");
      return false;
    }
    return peer != null;
  }

  private static Flow anyBoardPort(Flow flow) {
    return new Flow(flow.source(), 0, flow.destination(), flow.destinationPort());
  }

  private Flow flowOf(Peer caller, Forward forward) {
    Flow flow = flowsOfCallers.get(caller);
    if (flow == null) {
      flow =
          new Flow(
              forward.boardAddress(), forward.boardPort(), Subnet.GATEWAY, FIRST_PORT + portsUsed);
      portsUsed = (portsUsed + 1) % PORTS;
      flowsOfCallers.put(caller, flow);
    }
    callers.put(anyBoardPort(flow), caller);
    return flow;
  }

  private @Nullable Peer callOut(Flow flow) throws IOException {
    Peer peer = called.get(flow);
    InetSocketAddress target = peer == null ? routes.targetOf(flow) : null;
    if (target != null) {
      Port port = new Port(DatagramChannel.open(), from -> flow);
      peer = new Peer(port, target);
      Peer forgotten = called.put(flow, peer);
      if (forgotten != null) {
        forgotten.port.handle.close();
      }
      port.channel.connect(target);
    }
    return peer;
  }

  /** A host socket. Its datagrams enter at the wire's speed, and the rest wait in the host. */
  private final class Port {
    final DatagramChannel channel;
    final HostSockets.Handle handle;
    private final Function<Peer, Flow> flowOfSender;
    private final NetScheduler.Timer wireBusy = timeline.newTimer(this::read);

    Port(DatagramChannel channel, Function<Peer, Flow> flowOfSender) throws IOException {
      this.channel = channel;
      this.flowOfSender = flowOfSender;
      handle = sockets.get().register(channel, this::read);
      handle.want(SelectionKey.OP_READ);
    }

    private void read() {
      SocketAddress sender = null;
      try {
        sender = channel.isOpen() ? channel.receive(datagram.clear()) : null;
      } catch (IOException e) {
        log.dropped("the host could not deliver a datagram");
      }
      handle.want(sender == null ? SelectionKey.OP_READ : 0);
      if (sender != null) {
        Flow flow = flowOfSender.apply(new Peer(this, sender));
        Ipv4 packet = new Udp(flow.reversed(), datagram.flip()).toPacket();
        output.accept(packet);
        wireBusy.after(
            Ethernet.wireNanos(Ethernet.HEADER + Ipv4.HEADER + packet.payload().limit()));
      }
    }
  }
}
