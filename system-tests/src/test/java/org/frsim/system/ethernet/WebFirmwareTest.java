package org.frsim.system.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.api.net.Network;
import org.frsim.core.Machine;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.LinkMode;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The web demo and the kit's stack in board time, under strict rules, when things go wrong. */
class WebFirmwareTest {
  private static final String ADDRESS = "10.0.2.15";
  private static final Duration MOMENT = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Board board = Board.builder().image(Project.demo("web")).strict(true).build();
  private final Machine machine = SimulatedBoard.unwrap(board).machine();
  private final Network network = Network.connect("user", board);
  private final StringBuilder console = new StringBuilder();

  @BeforeEach
  void boot() {
    listen("uart0.tx", bytes -> console.append(new String(bytes, StandardCharsets.US_ASCII)));
    network.runFor(MOMENT);
    assertThat(console).contains("DHCP: address " + ADDRESS);
  }

  @AfterEach
  void close() {
    network.close();
    board.close();
  }

  @Test
  void answersPingAndOtherwiseSleeps() {
    assertThat(network.ping(ADDRESS, MOMENT)).isTrue();
    assertThat(status()).contains("\"pings\":1,");
    long before = machine.cpu().cycles;
    network.runFor(Duration.ofSeconds(1));
    assertThat(machine.cpu().cycles - before).as("cycles awake, of 33 million").isLessThan(33_000);
  }

  @Test
  void servesWholePagesOverALossyLink() throws IOException {
    String page = Files.readString(Project.root().resolve("firmware/demos/web/page.html"));
    network.setFaults(board, "loss=8%,corrupt=4%,delay=2ms,seed=3");
    for (int i = 0; i < 50; i++) {
      assertThat(network.get("http://" + ADDRESS + "/", PATIENCE).text()).startsWith(page);
    }
    assertThat(status()).containsPattern("\"damaged\":[1-9]");
  }

  @Test
  void followsTheCableToASlowerNetwork() {
    deliver(Lan.CABLE_PORT, new byte[] {0});
    assertThat(network.ping(ADDRESS, MOMENT)).isFalse();
    assertThat(console).endsWith("link: down\n");
    deliver(Lan.PARTNER_PORT, LinkMode.negotiating(LinkMode.HALF_10));
    deliver(Lan.CABLE_PORT, new byte[] {1});
    network.runFor(MOMENT);
    assertThat(status()).contains("10 Mbit/s, half duplex");
  }

  /** The user network's lease is a day long. */
  @Test
  void renewsItsLeaseHalfWay() {
    List<byte[]> sent = new ArrayList<>();
    listen(Lan.TRANSMIT_PORT, sent::add);
    network.runFor(Duration.ofHours(12).minusSeconds(1));
    assertThat(sent).isEmpty();
    network.runFor(Duration.ofMinutes(1));
    assertThat(sent).as("one request, which is answered").hasSize(1);
    assertThat(ByteBuffer.wrap(sent.get(0)).getShort(36)).as("UDP port").isEqualTo((short) 67);
    assertThat(status()).contains("\"address\":\"" + ADDRESS);
  }

  @Test
  void aButtonLightsItsLed() {
    List<byte[]> pins = new ArrayList<>();
    listen("gpio.out", pins::add);
    deliver("gpio.in", Pins.message(new Pin("PA3", 25), true));
    assertThat(status()).contains("\"leds\":2,");
    deliver("gpio.in", Pins.message(new Pin("PA3", 25), false));
    assertThat(status()).contains("\"leds\":0,");
    assertThat(pins)
        .containsSubsequence(
            Pins.message(new Pin("PA1", 23), true), Pins.message(new Pin("PA1", 23), false));
  }

  @Test
  void stillServesAfterSenselessPackets() {
    Random random = new Random(91403);
    byte[] ethernetHeader = HexFormat.of().parseHex("020000914003" + "52550a000202" + "0800");
    for (int i = 0; i < 2000; i++) {
      byte[] data = new byte[random.nextInt(1 << random.nextInt(11))];
      random.nextBytes(data);
      ByteBuffer packet = senseless(random, ByteBuffer.wrap(data)).toBytes();
      ByteBuffer frame = ByteBuffer.allocate(Math.max(60, 14 + packet.remaining()));
      deliver(Lan.RECEIVE_PORT, frame.put(ethernetHeader).put(packet).array());
      network.runFor(Duration.ofMillis(1));
    }
    assertThat(status()).containsPattern("\"received\":\\d{4},");
  }

  /** The checksums are right, so these get past the first checks. */
  private static Ipv4 senseless(Random random, ByteBuffer data) {
    int from = Ipv4.parseAddress("10.0.2.77");
    int to = Ipv4.parseAddress(ADDRESS);
    if (random.nextInt(4) == 0) {
      return new Udp(new Flow(from, 67, to, 68), data).toPacket();
    }
    Flow flow = new Flow(from, 1 + random.nextInt(40), to, 80);
    int acknowledged = (random.nextInt(64) << 16) + random.nextInt(3);
    return new Tcp(
            flow, random.nextInt(3), acknowledged, random.nextInt(32), random.nextInt(3), 0, data)
        .toPacket();
  }

  private String status() {
    return network.get("http://" + ADDRESS + "/status.json", PATIENCE).text();
  }

  private void deliver(String port, byte[] message) {
    machine.ports().inputs().get(port).deliver(message);
  }

  private void listen(String port, Consumer<byte[]> sink) {
    machine.ports().outputs().get(port).connect(sink);
  }
}
