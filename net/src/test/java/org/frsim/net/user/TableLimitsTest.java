package org.frsim.net.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.frsim.net.tcp.TcpStack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Neither a board nor the host can make the user network's tables grow without end. */
@Timeout(60)
class TableLimitsTest {
  private static final InetAddress LOOPBACK = Ipv4.toInet(0x7F000001);

  /** The options of a DHCPREQUEST for any address. */
  private static final String REQUEST = "350103ff";

  @Test
  void theOldestUnfinishedPacketGivesWay() throws BadPacket {
    Ipv4 packet = new Ipv4(FakeBoard.ADDRESS, Subnet.GATEWAY, Ipv4.UDP, ByteBuffer.allocate(2000));
    Reassembler reassembler = new Reassembler();
    for (int id = 0; id <= 16; id++) {
      reassembler.add(packet.fragments(id).get(0), 0);
    }
    assertThat(reassembler.add(packet.fragments(1).get(1), 0)).isNotNull();
    assertThat(reassembler.add(packet.fragments(0).get(1), 0)).isNull();
  }

  @Test
  void oneConnectionTooManyIsRefused() throws Exception {
    try (FakeBoard board = new FakeBoard("user,outbound", 1);
        ServerSocket server = new ServerSocket(0, 2 * TcpStack.MAX_CONNECTIONS, LOOPBACK)) {
      int lastPort = 1024 + TcpStack.MAX_CONNECTIONS;
      for (int port = 1024; port <= lastPort; port++) {
        Flow flow = new Flow(FakeBoard.ADDRESS, port, Subnet.GATEWAY, server.getLocalPort());
        board.send(Tcp.bare(flow, 5, 0, Tcp.SYN).toPacket());
      }
      Tcp refusal = board.nextTcp(segment -> segment.has(Tcp.RST));
      assertThat(refusal.flow().destinationPort()).isEqualTo(lastPort);
    }
  }

  @Test
  void theUdpCallerHeardLongestAgoIsForgotten() throws Exception {
    List<DatagramSocket> callers = new ArrayList<>();
    try (FakeBoard board = new FakeBoard("user,forward=udp:0:7", 1)) {
      List<Flow> flows = new ArrayList<>();
      for (int i = 0; i <= UdpRelay.MAX_FLOWS; i++) {
        callers.add(new DatagramSocket(0, LOOPBACK));
        flows.add(call(callers.get(i), board));
      }
      assertThat(call(callers.get(1), board)).isEqualTo(flows.get(1));
      assertThat(call(callers.get(0), board)).isNotIn(flows);
    } finally {
      callers.forEach(DatagramSocket::close);
    }
  }

  @Test
  void oneCallerTooManyWaitsUntilAConnectionEnds() throws Exception {
    List<Socket> callers = new ArrayList<>();
    try (FakeBoard board = new FakeBoard("user,forward=tcp:0:80", 1)) {
      board.dhcp(1, REQUEST);
      Map<Flow, Tcp> syns = new HashMap<>();
      while (callers.size() <= TcpStack.MAX_CONNECTIONS) {
        callers.add(new Socket(LOOPBACK, board.forwarded().getPort()));
      }
      while (syns.size() < TcpStack.MAX_CONNECTIONS) {
        Tcp syn = board.nextTcp(segment -> segment.has(Tcp.SYN));
        syns.put(syn.flow(), syn);
        board.send(Tcp.bare(syn.flow().reversed(), 5, syn.seq() + 1, Tcp.SYN | Tcp.ACK).toPacket());
      }
      board.clock.pass(NetScheduler.SECOND);
      while (!board.frames.isEmpty()) {
        assertThat(syns).containsKey(Tcp.parse(board.next()).flow());
      }
      board.send(Tcp.bare(syns.keySet().iterator().next().reversed(), 6, 0, Tcp.RST).toPacket());
      Tcp next = Tcp.parse(board.next());
      while (syns.containsKey(next.flow())) {
        next = Tcp.parse(board.next());
      }
      assertThat(next.flags()).isEqualTo(Tcp.SYN);
    } finally {
      for (Socket caller : callers) {
        caller.close();
      }
    }
  }

  /** A forgotten flow gets a new host socket. Chance could give one its old port, but not three. */
  @Test
  void theOutboundUdpFlowsUsedLongestAgoAreForgotten() throws Exception {
    try (FakeBoard board = new FakeBoard("user,outbound", 1);
        DatagramSocket server = new DatagramSocket(0, LOOPBACK)) {
      server.setSoTimeout(30_000);
      List<Integer> ports = new ArrayList<>();
      for (int flow = 0; flow < UdpRelay.MAX_FLOWS + 3; flow++) {
        ports.add(hostPortOf(flow, board, server));
      }
      assertThat(hostPortOf(3, board, server)).isEqualTo(ports.get(3));
      List<Integer> again = new ArrayList<>();
      for (int flow = 0; flow < 3; flow++) {
        again.add(hostPortOf(flow, board, server));
      }
      assertThat(again).isNotEqualTo(ports.subList(0, 3));
    }
  }

  @Test
  void afterTheSubnetsLastAddressTheOldestLeaseIsGivenAway() throws Exception {
    FakeBoard board = new FakeBoard("user", 1000);
    List<String> leased = new ArrayList<>();
    for (int client = 0; client <= Subnet.MAX_BOARDS; client++) {
      leased.add(Ipv4.format(board.dhcp(client, REQUEST).getInt(16)));
    }
    assertThat(leased).startsWith("10.0.2.15").endsWith("10.0.2.254", "10.0.2.15");
  }

  @Test
  void theOldestPacketThatWaitsForArpGivesWay() throws Exception {
    FakeBoard board = new FakeBoard("user", 1);
    for (int i = 0; i <= 64; i++) {
      board.network.ping(FakeBoard.ADDRESS, () -> {});
    }
    assertThat(Icmp.parse(board.next()).word()).as("the first ping to arrive").isEqualTo(2);
    assertThat(board.clock.log.drops()).containsExactly(Map.entry("no board answered ARP", 1L));
  }

  private static int hostPortOf(int flow, FakeBoard board, DatagramSocket server)
      throws IOException {
    Flow out = new Flow(FakeBoard.ADDRESS, 1024 + flow, Subnet.GATEWAY, server.getLocalPort());
    board.send(new Udp(out, ByteBuffer.allocate(1)).toPacket());
    DatagramPacket received = new DatagramPacket(new byte[1], 1);
    server.receive(received);
    return received.getPort();
  }

  private static Flow call(DatagramSocket caller, FakeBoard board) throws Exception {
    caller.send(new DatagramPacket(new byte[1], 1, board.forwarded()));
    return Udp.parse(board.next()).flow();
  }
}
