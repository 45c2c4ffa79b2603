package org.frsim.net.user;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.net.LruMap;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.HostSockets;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;

/** Relays UDP between boards and host sockets: inbound for forwards, and outbound if allowed. */
final class UdpRelay {
  static final int MAX_FLOWS = 256;

  private static final int FIRST_PORT = 49152;
  private static final int PORTS = 65536 - FIRST_PORT;

  /** A program on the host that has sent to a forward. */
  private record Caller(UdpSocket socket, InetSocketAddress address) {}

  private final UdpSocket.Context context;
  private final Consumer<Ipv4> output;
  private final OutboundUdp outbound;

  // The flows have the direction of the board's replies.
  private final LruMap<Flow, Caller> callers = new LruMap<>(MAX_FLOWS);
  private final LruMap<Caller, Flow> flowsOfCallers = new LruMap<>(MAX_FLOWS);
  private int portsUsed;

  UdpRelay(
      NetScheduler scheduler,
      NetLog log,
      Routes routes,
      Supplier<HostSockets> sockets,
      Consumer<Ipv4> output) {
    this.output = output;
    context = new UdpSocket.Context(scheduler, log, sockets, ByteBuffer.allocate(Udp.MAX_DATA));
    outbound = new OutboundUdp(context, routes, output);
  }

  InetSocketAddress listen(Forward forward) throws IOException {
    DatagramChannel channel = new ForwardedPort(forward).socket.channel();
    return (InetSocketAddress) channel.bind(forward.host()).getLocalAddress();
  }

  /** Sends a board's datagram on. Returns false if it has nowhere to go. */
  boolean receive(Ipv4 packet, Udp udp) {
    // A TFTP server on the board answers from another port than the one that was called.
    Caller caller = outbound.knows(udp.flow()) ? null : callers.get(anyBoardPort(udp.flow()));
    try {
      if (caller == null) {
        return outbound.send(packet, udp);
      }
      caller.socket.send(udp.data(), caller.address);
      return true;
    } catch (IOException | UnsupportedAddressTypeException e) {
      context.log().dropped("the host could not send a datagram");
      return false;
    }
  }

  private static Flow anyBoardPort(Flow flow) {
    return new Flow(flow.source(), 0, flow.destination(), flow.destinationPort());
  }

  /** A forward's host socket. The board sees each caller as a different port of the gateway. */
  private final class ForwardedPort implements UdpSocket.Listener {
    final Forward forward;
    final UdpSocket socket;

    ForwardedPort(Forward forward) throws IOException {
      this.forward = forward;
      socket = new UdpSocket(context, DatagramChannel.open(StandardProtocolFamily.INET), this);
    }

    @Override
    public void received(InetSocketAddress sender, ByteBuffer data) {
      Caller caller = new Caller(socket, sender);
      Flow flow = flowsOfCallers.get(caller);
      if (flow == null) {
        flow =
            new Flow(
                forward.boardAddress(),
                forward.boardPort(),
                Subnet.GATEWAY,
                FIRST_PORT + portsUsed);
        portsUsed = (portsUsed + 1) % PORTS;
        flowsOfCallers.put(caller, flow);
      }
      callers.put(anyBoardPort(flow), caller);
      output.accept(new Udp(flow.reversed(), data).toPacket());
    }
  }
}
