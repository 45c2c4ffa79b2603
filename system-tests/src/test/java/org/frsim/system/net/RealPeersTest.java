package org.frsim.system.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.frsim.api.Board;
import org.frsim.api.net.Network;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The web demo, with other people's software at the far end of its cable. */
class RealPeersTest {
  private static final String READY = "serving HTTP";

  @TempDir Path directory;

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  private static Tool demo(Object... options) {
    return Project.frsim("run", Project.demo("web")).with(options);
  }

  private static String curl(Object port) {
    return Tool.of("curl", "-sSf", "--noproxy", "*", "http://127.0.0.1:" + port + "/status.json")
        .run()
        .check()
        .out();
  }

  /** QEMU with no machine: a hub joins its stream back end to its own, closed, user network. */
  private static Running qemu(String server, Object streamPort, int httpPort) {
    return Tool.of("qemu-system-arm", "-M", "none", "-display", "none", "-monitor", "stdio")
        .with(
            "-netdev",
            "stream,id=s,server="
                + server
                + ",addr.type=inet,addr.host=127.0.0.1,addr.port="
                + streamPort)
        .with(
            "-netdev", "user,id=u,restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:" + httpPort + "-:80")
        .with(
            "-netdev",
            "hubport,id=hs,hubid=0,netdev=s",
            "-netdev",
            "hubport,id=hu,hubid=0,netdev=u")
        .start();
  }

  @Test
  void qemuConnectsToAListeningBoard() throws IOException {
    int httpPort = freePort();
    try (Running board = demo("--net", "listen:0").start();
        Running unused =
            qemu("off", board.awaitErr("stream on 127.0.0.1:(\\d+)").group(1), httpPort)) {
      board.awaitOut(READY);
      assertThat(curl(httpPort)).contains("\"address\":\"10.0.2.15\"");
    }
  }

  @Test
  void aBoardConnectsToQemuAndOutlivesIt() throws IOException {
    int httpPort = freePort();
    int streamPort = freePort();
    try (Running qemu = qemu("on", streamPort, httpPort)) {
      qemu.type("info network\n");
      qemu.awaitOut("hub 0");
      try (Running board = demo("--net", "connect:127.0.0.1:" + streamPort).start()) {
        board.awaitOut(READY);
        assertThat(curl(httpPort)).contains("\"address\":\"10.0.2.15\"");
        qemu.type("quit\n");
        board.awaitErr("frame stream closed");
        board.type("\n");
        board.awaitOut("1 requests");
      }
    }
  }

  @Test
  void linuxPingsOverTap() {
    try (Namespace host = new Namespace()) {
      host.shell(
          "ip tuntap add dev board mode tap; ip address add 10.0.2.2/24 dev board; ip link set board up");
      try (Running board = host.frsim("run", Project.demo("web"), "--net", "tap:board").start()) {
        board.awaitOut("using 10.0.2.15");
        Tool ping = host.tool("ping", "-n", "-c", 5, "-i", 0.2, "-s", 1472, "-w", 60, "10.0.2.15");
        assertThat(ping.run().check().out()).contains("5 received").doesNotContain("wrong data");
      }
    }
  }

  @Test
  void passtGivesAnAddressAndForwardsAPort() {
    Path socket = directory.resolve("passt.socket");
    try (Namespace host = new Namespace()) {
      // passt copies the address and gateway of an interface, here one that leads nowhere.
      host.shell(
          "ip tuntap add dev out mode tap; ip address add 10.0.9.15/24 dev out; ip link set out up; ip route add default via 10.0.9.2");
      try (Running passt =
          host.tool(
                  "passt",
                  "--foreground",
                  "--stderr",
                  "--ipv4-only",
                  "--runas",
                  "0:0",
                  "--socket",
                  socket,
                  "--tcp-ports",
                  "127.0.0.1/8080:80")
              .start()) {
        passt.awaitErr("You can now start");
        try (Running board =
            host.frsim("run", Project.demo("web"), "--net", "connect:" + socket).start()) {
          board.awaitOut(READY);
          assertThat(host.curl("http://127.0.0.1:8080/status.json"))
              .contains("\"address\":\"10.0.9.15\"");
        }
      }
    }
  }

  @Test
  void tapWithoutRightsSaysHowToGetThem() {
    Project.frsim("--version").run().check();
    Result result =
        Tool.of("unshare", "--map-user=1000", "--net", Project.root().resolve("frsim"))
            .with("run", Project.demo("web"), "--net", "tap:board", "--max-time", "1ms")
            .run()
            .check(2);
    assertThat(result.err()).contains("permission denied", "ip tuntap add dev board");
  }

  @Test
  void wiresharkReadsTheCaptureOfAKilledRun() {
    Path capture = directory.resolve("killed.pcap");
    try (Running board = demo("--net", "user,forward=tcp:0:80", "--pcap", capture).start()) {
      curl(board.awaitErr("forwarding tcp 127.0.0.1:(\\d+)").group(1));
      board.signal("KILL");
      board.finish();
    }
    assertThat(String.join("\n", Wireshark.soundFrames(capture)))
        .contains(":dhcp", ":arp", ":http");
  }

  @Test
  void aFullDiskEndsTheRunAndLeavesAWholeCapture() {
    Project.frsim("--version").run().check();
    Path capture = directory.resolve("full.pcap");
    Result result =
        Tool.of(
                "prlimit",
                "--fsize=1000",
                Project.root().resolve("frsim"),
                "run",
                Project.demo("web"))
            .with("--net", "user", "--pcap", capture, "--max-time", "1s")
            .run()
            .check(2);
    assertThat(result.err()).contains("full.pcap: the capture ends here");
    assertThat(Wireshark.soundFrames(capture)).hasSize(2);
  }

  @Test
  void aReplayOfWiresharksPcapngRepeatsTheBoardsAnswers() throws IOException {
    Path first = directory.resolve("first.pcap");
    Path requests = directory.resolve("requests.pcapng");
    Path second = directory.resolve("second.pcap");
    try (Board board = Board.builder().image(Project.demo("web")).build();
        Network network = Network.connect("user", board)) {
      network.capture(first);
      network.runFor(Duration.ofSeconds(1));
      assertThat(network.ping("10.0.2.15", Duration.ofSeconds(1))).isTrue();
    }
    Tool.of(
            "tshark",
            "-n",
            "-r",
            first,
            "-Y",
            "eth.src == 52:55:0a:00:02:02",
            "-F",
            "pcapng",
            "-w",
            requests)
        .run()
        .check();
    demo("--net", "replay:" + requests, "--pcap", second, "--max-time", "1.5s").run().check(124);
    assertThat(Wireshark.soundFrames(second)).isEqualTo(Wireshark.soundFrames(first));

    byte[] whole = Files.readAllBytes(requests);
    Files.write(requests, Arrays.copyOf(whole, whole.length - 1));
    assertThat(demo("--net", "replay:" + requests).run().check(2).err())
        .contains("requests.pcapng: at byte", "cut short");
  }
}
