package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.frsim.core.isa.Assembler;
import org.frsim.system.support.Node;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --gdb} and {@code --dap} over their sockets, and {@code frsim dap}. */
class ClientsTest {
  private static final String PORT = "client on 127.0.0.1:(\\d+)\n";

  @TempDir Path directory;

  @Test
  void vsCodesTestClientDebugsCOnTheChip() throws IOException {
    try (Running frsim = Project.frsim("run", Shapes.forChip(directory), "--dap", 0).start()) {
      int port = Integer.parseInt(frsim.awaitErr(PORT).group(1));
      assertThat(exchange(port, "Content-Length: 999999999\r\n\r\n")).contains("longer than");
      assertThat(
              exchange(
                  port,
                  "no header\r\n\r\n"
                      + framed("{]")
                      + framed("[".repeat(9000))
                      + framed("{\"seq\":7,\"command\":\"threads\"}")))
          .contains("was ignored", "\"request_seq\":7", "FR71");

      Node.of("system-tests/src/test/js/dap/session.js", port, Shapes.SOURCE).run().check();
      assertThat(frsim.finish().check(3).err()).doesNotContain("Exception");
    }
  }

  @Test
  void anEditorLaunchesThroughTheStandardStreams() throws IOException {
    String recursion = Files.readString(Project.shared("cases/recursion.c"));
    Project.compile(directory, "recursion", recursion, "-O0", "-g");
    Files.copy(Shapes.forChip(directory), directory.resolve("firmware.elf"));

    Node.of("system-tests/src/test/js/dap/launch.js", directory, Shapes.SOURCE).run().check();
  }

  @Test
  void aGdbClientLoadsRomHaltsReconnectsAndSeesTheExit() throws IOException {
    // This firmware never exits, so it is still there however slowly the client comes back.
    try (Running frsim = Project.frsim("run", Project.demo("web"), "--gdb", 0).start()) {
      int port = Integer.parseInt(frsim.awaitErr(PORT).group(1));
      // What a web page could post is not obeyed.
      assertThat(exchange(port, "POST / HTTP/1.1\r\n\r\n$k#6b")).isEmpty();
      String registers;
      try (GdbClient gdb = new GdbClient(port)) {
        assertThat(gdb.ask("qSupported:swbreak+")).contains("ReverseStep+", "qXfer:features:read+");
        assertThat(gdb.ask("?")).isEqualTo("S05");
        gdb.send("c");
        frsim.awaitOut("web demo");
        assertThat(gdb.halt()).isEqualTo("S02");
        registers = gdb.ask("g");
      }
      try (GdbClient gdb = new GdbClient(port)) {
        assertThat(gdb.ask("g")).isEqualTo(registers);
        assertThat(gdb.ask("D")).isEqualTo("OK");
      }
      try (GdbClient gdb = new GdbClient(port)) {
        // In ROM: enter stop mode; and behind that, exit with 42.
        byte[] code =
            Assembler.assemble(
                    0xF0000,
                    "ldi:20 0x481,r1; ldi:8 0x93,r0; stb r0,@r1; ldub @r1,r0; nop; nop; nop; nop")
                .bytes();
        byte[] exit = Assembler.assemble(0xF0100, "ldi:8 1,r0; ldi:8 42,r4; int 10").bytes();
        assertThat(
                gdb.load(0xF0000, code)
                    + gdb.load(0xF0100, exit)
                    + gdb.load(0xFFFFC, new byte[] {0, 0x0F, 0, 0}))
            .isEqualTo("OKOKOK");
        assertThat(gdb.ask("qRcmd,7265736574")).isEqualTo("OK");
        assertThat(gdb.ask("p10")).isEqualTo("000f0000");
        assertThat(gdb.ask("c")).isEqualTo("S06");
        frsim.awaitErr("standby that nothing can end");
        assertThat(gdb.ask("P10=000f0100")).isEqualTo("OK");
        assertThat(gdb.ask("c")).isEqualTo("W2a");
      }
      frsim.finish().check(42);
    }
  }

  @Test
  void aGdbClientLoadsAnEmptyBoard() throws IOException {
    try (Running frsim = Project.frsim("run", "--gdb", 0).start();
        GdbClient gdb = new GdbClient(Integer.parseInt(frsim.awaitErr(PORT).group(1)))) {
      assertThat(
              gdb.load(
                  0xC0000, Assembler.assemble(0xC0000, "ldi:8 1,r0; ldi:8 9,r4; int 10").bytes()))
          .isEqualTo("OK");
      assertThat(gdb.ask("P10=000c0000")).isEqualTo("OK");
      assertThat(gdb.ask("c")).isEqualTo("W09");
      frsim.finish().check(9);
    }
  }

  private static String framed(String json) {
    return "Content-Length: " + json.length() + "\r\n\r\n" + json;
  }

  private static String exchange(int port, String request) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** Speaks as GDB 4.18 does, with acknowledgements and hexadecimal writes. */
  private static final class GdbClient implements AutoCloseable {
    private final Socket socket;

    GdbClient(int port) throws IOException {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(60_000);
    }

    String ask(String packet) throws IOException {
      send(packet);
      return receive();
    }

    String load(int address, byte[] bytes) throws IOException {
      return ask("M%x,%x:%s".formatted(address, bytes.length, HexFormat.of().formatHex(bytes)));
    }

    String halt() throws IOException {
      socket.getOutputStream().write(3);
      return receive();
    }

    void send(String packet) throws IOException {
      String frame = "$%s#%02x".formatted(packet, packet.chars().sum() % 256);
      socket.getOutputStream().write(frame.getBytes(StandardCharsets.US_ASCII));
      assertThat(read(1)).isEqualTo("+");
    }

    private String receive() throws IOException {
      assertThat(read(1)).isEqualTo("$");
      StringBuilder text = new StringBuilder();
      for (String next = read(1); !next.equals("#"); next = read(1)) {
        text.append(next);
      }
      assertThat(Integer.parseInt(read(2), 16)).isEqualTo(text.chars().sum() % 256);
      socket.getOutputStream().write('+');
      return text.toString();
    }

    private String read(int count) throws IOException {
      byte[] bytes = socket.getInputStream().readNBytes(count);
      assertThat(bytes).hasSize(count);
      return new String(bytes, StandardCharsets.US_ASCII);
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
