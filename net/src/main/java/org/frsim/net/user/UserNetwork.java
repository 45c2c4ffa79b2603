package org.frsim.net.user;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.frsim.net.Endpoint;
import org.frsim.net.Ethernet;
import org.frsim.net.LruMap;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.HostSockets;
import org.frsim.net.packet.Arp;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Dhcp;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.frsim.net.tcp.TcpConnection;
import org.jspecify.annotations.Nullable;

/**
 * The gateway of a user network. It dispatches the frames from boards, and can ping or connect to
 * one.
 */
public final class UserNetwork implements Endpoint {
  private static final int PING_BYTES = 56;

  /** Enough for a lease and an ARP entry for every address of the subnet. */
  private static final int MAX_STATE_BYTES = 8192;

  private final NetScheduler scheduler;
  private final NetLog log;
  private final ArpTable arp;
  private final Reassembler reassembler = new Reassembler();
  private final DhcpServer dhcp;
  private final TcpRelay tcp;
  private final UdpRelay udp;
  private final @Nullable TftpServer tftp;
  private final List<Forward> forwards = new ArrayList<>();
  private final LruMap<Integer, Runnable> pings = new LruMap<>(256);
  private final IntSupplier boards;
  private final boolean outbound;
  private @Nullable HostSockets sockets;
  private int pingsSent;

  /**
   * @param boards how many there are, and so how many addresses DHCP may hand out
   * @param network where frames go; it must not call {@link #receive} before it returns
   */
  public UserNetwork(
      NetScheduler scheduler,
      NetLog log,
      UserOptions options,
      IntSupplier boards,
      Consumer<byte[]> network) {
    this.scheduler = scheduler;
    this.log = log;
    this.boards = boards;
    outbound = options.outbound();
    arp = new ArpTable(scheduler, log, network);
    dhcp = new DhcpServer(arp, log, boards, options.bootFile());
    Path tftpDirectory = options.tftpDirectory();
    tftp = tftpDirectory == null ? null : new TftpServer(scheduler, tftpDirectory, arp::send);
    Routes routes = new Routes(options, log);
    tcp = new TcpRelay(scheduler, log, routes, this::sockets, arp::send);
    udp = new UdpRelay(scheduler, log, routes, this::sockets, arp::send);
    try {
      options.forwards().forEach(this::forward);
    } catch (NetException e) {
      close();
      throw e;
    }
  }

  /** Opens one more forward, and returns it with the port that it got. */
  public Forward forward(Forward wanted) {
    try {
      Forward bound = wanted.boundTo(wanted.isTcp() ? tcp.listen(wanted) : udp.listen(wanted));
      forwards.add(bound);
      return bound;
    } catch (IOException e) {
      throw new NetException("cannot forward from " + wanted.hostSide(), e);
    }
  }

  public List<Forward> forwards() {
    return List.copyOf(forwards);
  }

  /** Sends one echo request from the gateway. The action runs if its reply comes. */
  public void ping(int board, Runnable answered) {
    int word = ++pingsSent;
    pings.put(word, answered);
    arp.send(
        new Icmp(Icmp.ECHO_REQUEST, 0, word, pingData()).toPacket(Subnet.GATEWAY, checked(board)));
  }

  /** Opens a connection from the gateway. It uses no host socket, so it is deterministic. */
  public TcpConnection connect(int board, int port) {
    return tcp.stack().connect(Subnet.GATEWAY, checked(board), port);
  }

  @Override
  public void receive(byte[] frame) {
    if (!Ethernet.admits(frame.length, log)) {
      return;
    }
    long destination = Ethernet.destination(frame);
    if (destination != Subnet.GATEWAY_MAC && destination != Ethernet.BROADCAST) {
      // With several boards this is no fault: the switch floods frames for addresses it has not
      // learnt.
      if (boards.getAsInt() == 1 && !Ethernet.isGroup(destination)) {
        log.dropped(
            "not sent to the gateway's MAC address, " + Ethernet.format(Subnet.GATEWAY_MAC));
      }
      return;
    }
    try {
      switch (Ethernet.type(frame)) {
        case Ethernet.ARP -> arp.receive(Arp.parse(Ethernet.payload(frame)));
        case Ethernet.IPV4 ->
            receiveIp(Ipv4.parse(Ethernet.payload(frame)), Ethernet.source(frame));
        default -> log.dropped("neither IPv4 nor ARP");
      }
    } catch (BadPacket e) {
      log.dropped(e.reason());
    }
  }

  @Override
  public boolean isLive() {
    return outbound || !forwards.isEmpty();
  }

  /** The leases and the ARP table. Connections end with the process, so they are left out. */
  @Override
  public byte[] saveState() {
    ByteBuffer state = ByteBuffer.allocate(MAX_STATE_BYTES);
    dhcp.save(state);
    arp.save(state);
    return Arrays.copyOf(state.array(), state.position());
  }

  @Override
  public void restoreState(byte[] state) {
    if (state.length == 0) {
      return;
    }
    try {
      ByteBuffer saved = ByteBuffer.wrap(state);
      dhcp.restore(saved);
      arp.restore(saved);
    } catch (BufferUnderflowException e) {
      throw new NetException("the saved state of the user network ends early");
    }
  }

  @Override
  public void close() {
    if (sockets != null) {
      sockets.close();
    }
    if (tftp != null) {
      tftp.close();
    }
  }

  private void receiveIp(Ipv4 piece, long senderMac) throws BadPacket {
    arp.learn(piece.source(), senderMac);
    Ipv4 packet = piece.isFragment() ? reassembler.add(piece, scheduler.now()) : piece;
    if (packet == null) {
      return;
    }
    int to = packet.destination();
    Udp datagram = packet.protocol() == Ipv4.UDP ? Udp.parse(packet) : null;
    if (datagram != null
        && datagram.flow().destinationPort() == Dhcp.SERVER_PORT
        && (to == Subnet.GATEWAY || Subnet.isGroup(to))) {
      dhcp.receive(Dhcp.parse(datagram.data()));
    } else if (Subnet.isGroup(to) || Subnet.isBoard(to)) {
      return;
    } else if (!Subnet.isBoard(packet.source())) {
      log.dropped("from an address outside 10.0.2.0/24");
    } else if (datagram != null) {
      receiveUdp(packet, datagram);
    } else if (packet.protocol() == Ipv4.TCP) {
      tcp.stack().receive(Tcp.parse(packet));
    } else if (packet.protocol() == Ipv4.ICMP) {
      receiveIcmp(packet, Icmp.parse(packet));
    } else {
      log.dropped("not ICMP, UDP or TCP");
    }
  }

  private void receiveUdp(Ipv4 packet, Udp datagram) {
    if (tftp != null
        && packet.destination() == Subnet.GATEWAY
        && datagram.flow().destinationPort() == TftpServer.PORT) {
      tftp.receive(datagram);
    } else if (!udp.receive(packet, datagram)) {
      reject(packet);
    }
  }

  private void receiveIcmp(Ipv4 packet, Icmp message) {
    if (message.type() == Icmp.ECHO_REQUEST && Subnet.isOurs(packet.destination())) {
      Icmp reply = new Icmp(Icmp.ECHO_REPLY, 0, message.word(), message.data());
      arp.send(
          reply.toPacket(/* source= */ packet.destination(), /* destination= */ packet.source()));
    } else if (message.type() == Icmp.ECHO_REQUEST) {
      log.dropped("ping beyond the gateway");
      reject(packet);
    } else if (message.type() == Icmp.ECHO_REPLY && message.data().equals(pingData())) {
      Runnable answered = pings.get(message.word());
      pings.remove(message.word());
      if (answered != null) {
        answered.run();
      }
    }
  }

  private void reject(Ipv4 packet) {
    boolean ours = Subnet.isOurs(packet.destination());
    Icmp error = Icmp.unreachable(ours ? Icmp.PORT_UNREACHABLE : Icmp.PROHIBITED, packet);
    arp.send(error.toPacket(ours ? packet.destination() : Subnet.GATEWAY, packet.source()));
  }

  private static ByteBuffer pingData() {
    ByteBuffer data = ByteBuffer.allocate(PING_BYTES);
    while (data.hasRemaining()) {
      data.put((byte) data.position());
    }
    return data.flip();
  }

  private static int checked(int board) {
    if (!Subnet.isBoard(board)) {
      throw new NetException(Ipv4.format(board) + " is not a board's address in 10.0.2.0/24");
    }
    return board;
  }

  private HostSockets sockets() {
    if (sockets == null) {
      sockets = new HostSockets(scheduler);
    }
    return sockets;
  }
}
