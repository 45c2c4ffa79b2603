package org.frsim.net.user;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.frsim.net.LruMap;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;
import org.jspecify.annotations.Nullable;

/**
 * NAT for the UDP that boards send out. A board's port keeps one host port for each address that it
 * talks to, and that address may answer from any port, as a TFTP server does.
 *
 * <p>Java reports ICMP errors only on a connected socket, which in turn receives from only one
 * port. So each flow sends through a connected socket, and an unconnected socket on the same host
 * port receives the rest.
 */
final class OutboundUdp {
  private final UdpSocket.Context context;
  private final Routes routes;
  private final Consumer<Ipv4> output;

  /** Keyed by the flow as the board sends it. */
  private final LruMap<Flow, Connection> connections = new LruMap<>(UdpRelay.MAX_FLOWS);

  /** Keyed by the flow with 0 as its destination port. */
  private final Map<Flow, Mapping> mappings = new HashMap<>();

  OutboundUdp(UdpSocket.Context context, Routes routes, Consumer<Ipv4> output) {
    this.context = context;
    this.routes = routes;
    this.output = output;
  }

  boolean knows(Flow flow) {
    return connections.get(flow) != null;
  }

  /** Returns false if no route leads to the datagram's destination. */
  boolean send(Ipv4 packet, Udp datagram) throws IOException {
    Connection connection = connections.get(datagram.flow());
    if (connection == null) {
      InetSocketAddress target = routes.targetOf(datagram.flow());
      if (target == null) {
        return false;
      }
      connection = open(datagram.flow(), target);
    }
    connection.send(packet, datagram.data());
    return true;
  }

  private Connection open(Flow flow, InetSocketAddress target) throws IOException {
    Flow key = new Flow(flow.source(), flow.sourcePort(), flow.destination(), 0);
    Mapping mapping = mappings.get(key);
    if (mapping == null) {
      mapping = new Mapping(flow, target, key);
      mappings.put(key, mapping);
    }
    Connection connection = new Connection(flow, target, mapping);
    Connection evicted = connections.put(flow, connection);
    if (evicted != null) {
      evicted.close();
    }
    return connection;
  }

  private static InetAddress loopbackFor(InetSocketAddress target) {
    return target.getAddress() instanceof Inet4Address
        ? Ipv4.toInet(Routes.LOOPBACK)
        : target.getAddress();
  }

  /** The host port of one board port, for one remote address. */
  private final class Mapping implements UdpSocket.Listener {
    final Flow firstFlow;
    final InetSocketAddress firstTarget;
    final Flow key;
    final UdpSocket socket;
    int users;

    Mapping(Flow firstFlow, InetSocketAddress firstTarget, Flow key) throws IOException {
      this.firstFlow = firstFlow;
      this.firstTarget = firstTarget;
      this.key = key;
      socket = new UdpSocket(context, DatagramChannel.open(), this);
      try {
        boolean local = firstTarget.getAddress().isLoopbackAddress();
        socket.channel().bind(local ? new InetSocketAddress(loopbackFor(firstTarget), 0) : null);
      } catch (IOException e) {
        socket.close();
        throw e;
      }
    }

    @Override
    public void received(InetSocketAddress sender, ByteBuffer data) {
      if (!sender.getAddress().equals(firstTarget.getAddress())) {
        context.log().dropped("UDP from an address that the board has not sent to");
        return;
      }
      // DNS queries are redirected, so the first target's port can differ from the board's view.
      int port = sender.equals(firstTarget) ? firstFlow.destinationPort() : sender.getPort();
      Flow toBoard = new Flow(key.source(), key.sourcePort(), key.destination(), port).reversed();
      output.accept(new Udp(toBoard, data).toPacket());
    }

    /** Returns null on a host that cannot bind two sockets to one port. */
    @Nullable UdpSocket connect(InetSocketAddress target, UdpSocket.Listener listener) {
      UdpSocket connected = null;
      try {
        connected = new UdpSocket(context, DatagramChannel.open(), listener);
        DatagramChannel channel = connected.channel();
        // The unconnected socket allows sharing only during this bind, which keeps other programs
        // out.
        socket.channel().setOption(StandardSocketOptions.SO_REUSEADDR, true);
        try {
          channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
          channel.bind(socket.channel().getLocalAddress());
        } finally {
          socket.channel().setOption(StandardSocketOptions.SO_REUSEADDR, false);
        }
        channel.connect(target);
        return connected;
      } catch (IOException | UnsupportedAddressTypeException e) {
        if (connected != null) {
          connected.close();
        }
        return null;
      }
    }
  }

  /** One flow from a board. */
  private final class Connection implements UdpSocket.Listener {
    final Flow flow;
    final InetSocketAddress target;
    final Mapping mapping;
    final @Nullable UdpSocket connected;
    @Nullable Icmp refusal;

    Connection(Flow flow, InetSocketAddress target, Mapping mapping) {
      this.flow = flow;
      this.target = target;
      this.mapping = mapping;
      mapping.users++;
      connected = mapping.connect(target, this);
    }

    void send(Ipv4 packet, ByteBuffer data) throws IOException {
      (connected != null ? connected : mapping.socket).send(data, target);
      refusal = Icmp.unreachable(Icmp.PORT_UNREACHABLE, packet);
    }

    @Override
    public void received(InetSocketAddress sender, ByteBuffer data) {
      output.accept(new Udp(flow.reversed(), data).toPacket());
    }

    @Override
    public void refused() {
      if (refusal != null) {
        output.accept(
            refusal.toPacket(/* source= */ flow.destination(), /* destination= */ flow.source()));
      }
    }

    void close() {
      if (connected != null) {
        connected.close();
      }
      if (--mapping.users == 0) {
        mapping.socket.close();
        mappings.remove(mapping.key);
      }
    }
  }
}
