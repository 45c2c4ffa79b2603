package org.frsim.net.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.net.Ethernet;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Arp;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frames in hexadecimal were made by Scapy 2.5. */
class UserNetworkTest {
  private static final String ARP_REQUEST =
      "ffffffffffff020000000001080600010800060400010200000000010a00020f0000000000000a000202";
  private static final String ARP_REPLY =
      "02000000000152550a0002020806000108000604000252550a0002020a0002020200000000010a00020f";
  private static final String PING =
      "52550a00020202000000000108004500001f00010000400162cd0a00020f0a0002020800338d00070009616263";
  private static final String PONG =
      "02000000000152550a00020208004500001f00000000400162ce0a0002020a00020f00003b8d00070009616263";
  private static final String SYN =
      "52550a00020202000000000108004500003000010000400662b70a00020f0a00020204000050000000640000000070022000361200000102040218000000";
  private static final String RESET =
      "02000000000152550a00020208004500002800000000400662c00a0002020a00020f00500400000000000000006550140000930b0000";
  private static final String DATAGRAM =
      "4500001f00000000401162be0a00020f0a00020204000007000b105c6f6464";

  private final FakeBoard board = new FakeBoard("user", 2);

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }

  @ParameterizedTest
  @CsvSource({ARP_REQUEST + "," + ARP_REPLY, PING + "," + PONG, SYN + "," + RESET})
  void answersAsScapyDoes(String question, String answer) {
    board.network.receive(hex(question));
    assertThat(board.frames).containsExactly(Arrays.copyOf(hex(answer), 60));
    assertThat(board.network.isLive()).isFalse();
  }

  @Test
  void refusesUdpToTheHostWithoutOutbound() throws Exception {
    Ipv4 packet =
        new Udp(
                new Flow(FakeBoard.ADDRESS, 1024, Subnet.GATEWAY, 7),
                StandardCharsets.US_ASCII.encode("odd"))
            .toPacket();
    assertThat(packet.toBytes()).isEqualTo(ByteBuffer.wrap(hex(DATAGRAM)));
    board.send(packet);
    Icmp error = Icmp.parse(board.next());
    assertThat(List.of(error.type(), error.code())).containsExactly(3, 3);
    assertThat(board.clock.log.drops())
        .containsOnlyKeys("bound for the host or beyond, without 'outbound'");
  }

  @Test
  void answersAPingThatComesInFragments() throws Exception {
    ByteBuffer data = ByteBuffer.wrap("0123456789".repeat(500).getBytes(StandardCharsets.US_ASCII));
    board.send(new Icmp(Icmp.ECHO_REQUEST, 0, 1, data).toPacket(FakeBoard.ADDRESS, Subnet.DNS));
    assertThat(board.frames).hasSize(4);
    assertThat(Icmp.parse(board.next()).data()).isEqualTo(data);
  }

  @ParameterizedTest
  @CsvSource({
    "14,malformed IPv4 header",
    "16,truncated IPv4 packet",
    "22,bad IPv4 checksum",
    "40,bad TCP checksum",
    "46,bad TCP header length"
  })
  void countsADamagedFrameByItsCause(int at, String cause) {
    byte[] frame = hex(SYN);
    frame[at] = (byte) (frame[at] ^ 0x40);
    board.network.receive(frame);
    assertThat(board.frames).isEmpty();
    assertThat(board.clock.log.drops()).containsOnlyKeys(cause);
  }

  @Property(seed = "1", tries = 2000)
  void sendsOnlySoundPacketsWhateverItIsSent(@ForAll long seed) throws BadPacket {
    Random random = new Random(seed);
    byte[] frame = hex(List.of(ARP_REQUEST, PING, SYN).get(random.nextInt(3)));
    frame[random.nextInt(frame.length)] = (byte) random.nextInt();
    board.network.receive(Arrays.copyOf(frame, random.nextInt(100)));
    board.clock.pass(NetScheduler.SECOND);
    for (byte[] answer = board.frames.poll(); answer != null; answer = board.frames.poll()) {
      boolean isArp = Ethernet.type(answer) == Ethernet.ARP;
      int from =
          isArp
              ? Arp.parse(Ethernet.payload(answer)).senderIp()
              : Ipv4.parse(Ethernet.payload(answer)).source();
      assertThat(from).isIn(Subnet.GATEWAY, Subnet.DNS);
    }
  }

  @Test
  void leasesAddressesInOrderAndRefusesAnother() throws Exception {
    ByteBuffer offer = board.dhcp(1, "350101ff");
    assertThat(offer.getInt(4)).isEqualTo(77);
    assertThat(offer.getInt(16)).isEqualTo(0x0A00020F);
    assertThat(offer.getInt(20)).as("siaddr").isEqualTo(0x0A000202);
    assertThat(offer.slice(240, 34))
        .isEqualTo(
            ByteBuffer.wrap(
                hex(
                    "350102"
                        + "0104ffffff00"
                        + "03040a000202"
                        + "06040a000203"
                        + "330400015180"
                        + "36040a000202ff")));
    assertThat(board.dhcp(2, "350101ff").getInt(16)).isEqualTo(0x0A000210);
    assertThat(board.dhcp(1, "35010332040a00020fff").get(242)).isEqualTo((byte) 5);
    assertThat(board.dhcp(1, "35010332040a000210ff").get(242)).isEqualTo((byte) 6);
    assertThat(board.dhcp(3, "350101ff").getInt(16))
        .as("the lease used longest ago")
        .isEqualTo(0x0A000210);
  }

  @Test
  void namesTheBootServerAndFileAndEchoesTheClientIdentifier() throws Exception {
    ByteBuffer offer =
        new FakeBoard("user,BootFile=Boot/Image.BIN", 1).dhcp(1, "3501013d03004142ff");
    assertThat(offer.getInt(20)).as("siaddr").isEqualTo(0x0A000202);
    assertThat(offer.slice(108, 15))
        .isEqualTo(StandardCharsets.US_ASCII.encode("Boot/Image.BIN\0"));
    assertThat(offer.slice(273, 6)).isEqualTo(ByteBuffer.wrap(hex("3d03004142ff")));
  }

  @Test
  void aDeclinedAddressIsNotOfferedAgain() throws Exception {
    board.dhcp(1, "35010332040a00020fff");
    board.sendDhcp(1, "35010432040a00020f36040a000202ff");
    assertThat(board.frames).isEmpty();
    assertThat(board.dhcp(1, "350101ff").getInt(16)).isEqualTo(0x0A000210);
    assertThat(board.dhcp(2, "350101ff").getInt(16)).isEqualTo(0x0A000211);
  }

  @Test
  void anIcmpErrorQuotesTheHeaderAsItWasSent() throws Exception {
    // With a type of service, "don't fragment", a TTL of 7 and four bytes of options.
    ByteBuffer sent =
        ByteBuffer.wrap(
            hex("4610002312344000071146750a00020f0a00020201010100" + "04000007000b105c6f6464"));

    board.network.receive(
        Ethernet.frame(Subnet.GATEWAY_MAC, FakeBoard.MAC, Ethernet.IPV4, sent.duplicate()));
    assertThat(Icmp.parse(board.next()).data()).isEqualTo(sent);
  }

  @Test
  void aLeaseSparesTheBoardAnArpRequest() throws Exception {
    board.dhcp(1, "35010332040a00020fff");
    board.network.ping(FakeBoard.ADDRESS, () -> {});
    assertThat(board.frames).map(Ethernet::type).containsExactly(Ethernet.IPV4);
    assertThat(Ethernet.destination(board.frames.remove())).isEqualTo(FakeBoard.MAC);
  }

  @Test
  void whatWaitedForALeaseDoesNotFollowOnItsHeels() throws Exception {
    board.network.ping(FakeBoard.ADDRESS, () -> {});
    board.clock.pass(0);
    board.frames.clear();
    board.dhcp(1, "35010332040a00020fff");
    assertThat(board.frames).isEmpty();
    board.clock.pass(NetScheduler.SECOND);
    assertThat(board.frames).map(Ethernet::type).containsExactly(Ethernet.IPV4);
  }

  @Test
  void countsALoneBoardsFrameForAnotherMacAddress() {
    byte[] frame = hex(PING);
    frame[5]++;
    board.network.receive(frame);
    assertThat(board.clock.log.drops()).as("on a switch").isEmpty();
    FakeBoard lone = new FakeBoard("user", 1);
    lone.network.receive(frame);
    assertThat(lone.frames).isEmpty();
    assertThat(lone.clock.log.drops())
        .containsOnlyKeys("not sent to the gateway's MAC address, 52:55:0a:00:02:02");
  }

  @Test
  void holdsAPingUntilArpIsAnswered() throws Exception {
    List<String> answers = new ArrayList<>();
    board.network.ping(FakeBoard.ADDRESS, () -> answers.add("pong"));
    Icmp request = Icmp.parse(board.next());
    board.send(
        new Icmp(Icmp.ECHO_REPLY, 0, request.word(), request.data())
            .toPacket(FakeBoard.ADDRESS, Subnet.GATEWAY));
    assertThat(answers).hasSize(1);
  }
}
