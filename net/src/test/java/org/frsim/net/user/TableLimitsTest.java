package org.frsim.net.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Flow;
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

  private static Flow call(DatagramSocket caller, FakeBoard board) throws Exception {
    caller.send(new DatagramPacket(new byte[1], 1, board.forwarded()));
    return Udp.parse(board.next()).flow();
  }
}
