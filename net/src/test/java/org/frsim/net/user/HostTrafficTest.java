package org.frsim.net.user;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Forwards and outbound traffic, against sockets that the test opens on loopback. */
@Timeout(60)
class HostTrafficTest {
  private static final InetAddress LOOPBACK = Ipv4.toInet(0x7F000001);

  private static Ipv4 answer(Tcp to, int flags, String text) {
    return new Tcp(
            to.flow().reversed(),
            to.ack(),
            to.seq() + to.length(),
            flags | Tcp.ACK,
            1000,
            0,
            US_ASCII.encode(text).slice())
        .toPacket();
  }

  private static Tcp accept(FakeBoard board) throws Exception {
    board.send(answer(board.nextTcp(segment -> segment.has(Tcp.SYN)), Tcp.SYN, ""));
    return board.nextTcp(segment -> !segment.has(Tcp.SYN));
  }

  private static Socket call(FakeBoard board) throws IOException {
    return new Socket(LOOPBACK, board.forwarded().getPort());
  }

  @Test
  void theBoardAnswersAfterTheHostHasClosedItsHalf() throws Exception {
    try (FakeBoard board = new FakeBoard("user,forward=tcp:0:80", 1);
        Socket host = call(board)) {
      assertThat(board.forwarded().getAddress()).isEqualTo(LOOPBACK);
      host.shutdownOutput();
      assertThat(accept(board).flow().destinationPort()).isEqualTo(80);
      board.send(answer(board.nextTcp(segment -> segment.has(Tcp.FIN)), Tcp.FIN, "late"));
      assertThat(host.getInputStream().readAllBytes()).asString().isEqualTo("late");
    }
  }

  @Test
  void theHostSendsAfterTheBoardHasClosedItsHalf() throws Exception {
    try (FakeBoard board = new FakeBoard("user,forward=tcp:0:80", 1);
        Socket host = call(board)) {
      board.send(answer(accept(board), Tcp.FIN, ""));
      assertThat(host.getInputStream().read()).isEqualTo(-1);
      host.getOutputStream().write('x');
      assertThat(board.nextTcp(segment -> segment.length() > 0).data())
          .isEqualTo(US_ASCII.encode("x"));
    }
  }

  @Test
  void resetsCrossInBothDirections() throws Exception {
    try (FakeBoard board = new FakeBoard("user,forward=tcp:0:80", 1)) {
      try (Socket host = call(board)) {
        board.send(answer(accept(board), Tcp.RST, ""));
        board.clock.pass(0);
        assertThatThrownBy(() -> host.getInputStream().read()).hasMessageContaining("reset");
      }
      Tcp opened;
      try (Socket host = call(board)) {
        opened = accept(board);
        host.setSoLinger(true, 0);
      }
      assertThat(board.nextTcp(segment -> segment.has(Tcp.RST)).seq()).isEqualTo(opened.seq());
    }
  }

  @Test
  void aHostThatNeverReadsClosesTheWindow() throws Exception {
    try (FakeBoard board = new FakeBoard("user,forward=tcp:0:80", 1);
        Socket host = call(board)) {
      Tcp last = accept(board);
      while (last.window() > 0) {
        board.send(answer(last, 0, "x".repeat(1460)));
        last = board.nextTcp(segment -> true);
      }
      assertThat(host.getInputStream().read()).isEqualTo('x');
    }
  }

  @Test
  void outboundTcpReachesTheHostAndAClosedPortIsRefused() throws Exception {
    try (FakeBoard board = new FakeBoard("user,outbound", 1);
        Socket notListening = new Socket();
        ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
      board.send(
          Tcp.bare(
                  new Flow(FakeBoard.ADDRESS, 1024, Subnet.GATEWAY, server.getLocalPort()),
                  5,
                  0,
                  Tcp.SYN)
              .toPacket());
      board.send(answer(board.nextTcp(segment -> segment.has(Tcp.SYN)), Tcp.FIN, "hello"));
      try (Socket host = server.accept()) {
        assertThat(host.getInputStream().readAllBytes()).asString().isEqualTo("hello");
      }
      notListening.bind(new InetSocketAddress(LOOPBACK, 0));
      board.send(
          Tcp.bare(
                  new Flow(FakeBoard.ADDRESS, 1025, Subnet.GATEWAY, notListening.getLocalPort()),
                  5,
                  0,
                  Tcp.SYN)
              .toPacket());
      assertThat(board.nextTcp(segment -> segment.has(Tcp.RST)).ack()).isEqualTo(6);
    }
  }

  @Test
  void aUdpForwardCarriesLargeDatagramsBothWays() throws Exception {
    try (FakeBoard board = new FakeBoard("user,forward=udp:0:7", 1);
        DatagramSocket host = new DatagramSocket(0, LOOPBACK)) {
      byte[] data = "0123456789".repeat(400).getBytes(US_ASCII);
      host.send(new DatagramPacket(data, data.length, board.forwarded()));
      Udp request = Udp.parse(board.next());
      assertThat(request.flow().destinationPort()).isEqualTo(7);
      board.send(new Udp(request.flow().reversed(), request.data()).toPacket());
      DatagramPacket reply = new DatagramPacket(new byte[data.length], data.length);
      host.receive(reply);
      assertThat(reply.getData()).isEqualTo(data);
    }
  }

  @Test
  void dnsGoesToTheNameServerAndComesBackFromItsAddress() throws Exception {
    try (DatagramSocket server = new DatagramSocket(0, LOOPBACK);
        FakeBoard board =
            new FakeBoard("user,outbound,dns=127.0.0.1:" + server.getLocalPort(), 1)) {
      Flow flow = new Flow(FakeBoard.ADDRESS, 1024, Subnet.DNS, 53);
      board.send(new Udp(flow, US_ASCII.encode("query")).toPacket());
      DatagramPacket query = new DatagramPacket(new byte[100], 100);
      server.receive(query);
      server.send(query);
      assertThat(Udp.parse(board.next()))
          .isEqualTo(new Udp(flow.reversed(), US_ASCII.encode("query")));
    }
  }

  @Test
  void aServerMayAnswerFromANewPortAndSeesOneClientPort() throws Exception {
    try (FakeBoard board = new FakeBoard("user,outbound", 1);
        DatagramSocket server = new DatagramSocket(0, LOOPBACK);
        DatagramSocket transfer = new DatagramSocket(0, LOOPBACK)) {
      Flow request = new Flow(FakeBoard.ADDRESS, 1024, Subnet.GATEWAY, server.getLocalPort());
      board.send(new Udp(request, US_ASCII.encode("get")).toPacket());
      DatagramPacket packet = new DatagramPacket(new byte[3], 3);
      server.receive(packet);
      int clientPort = packet.getPort();
      for (int block = 0; block < 2; block++) {
        transfer.send(packet);
        Flow data = Udp.parse(board.next()).flow();
        assertThat(data)
            .isEqualTo(new Flow(Subnet.GATEWAY, transfer.getLocalPort(), FakeBoard.ADDRESS, 1024));
        board.send(new Udp(data.reversed(), US_ASCII.encode("ack")).toPacket());
        transfer.receive(packet);
        assertThat(packet.getPort()).isEqualTo(clientPort);
      }
    }
  }

  @Test
  void aDatagramThatTheHostRefusesGetsPortUnreachable() throws Exception {
    try (FakeBoard board = new FakeBoard("user,outbound", 1);
        DatagramSocket closed = new DatagramSocket(0, LOOPBACK)) {
      // Connected to itself, the socket keeps its port but refuses everyone else.
      closed.connect(closed.getLocalSocketAddress());
      Flow flow = new Flow(FakeBoard.ADDRESS, 1024, Subnet.GATEWAY, closed.getLocalPort());
      Ipv4 sent = new Udp(flow, US_ASCII.encode("anyone?")).toPacket();
      board.send(sent);
      assertThat(Icmp.parse(board.next()))
          .isEqualTo(new Icmp(3, 3, 0, sent.fragments(1).get(0).toBytes()));
    }
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, LOOPBACK)) {
      assertThatThrownBy(() -> new FakeBoard("user,forward=tcp:" + taken.getLocalPort() + ":80", 1))
          .hasMessageContaining("127.0.0.1:" + taken.getLocalPort());
    }
  }
}
