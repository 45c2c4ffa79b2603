package org.frsim.system.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.frsim.net.capture.Pcap;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Calls as the page makes them, with the web demo, which echoes what is typed. */
@Timeout(300)
class DashboardLimitsTest {
  @TempDir Path directory;

  @Test
  void callsAndWhatIsKeptForThePage() throws IOException {
    int frames = limit("Frames, and edges");
    int output = limit("Output of a UART that is kept");
    int typed = limit("Typed text");
    int upload = limit("An image or snapshot dropped");
    try (Running frsim =
        capped("run", Project.demo("web"), "--web", 0, "--pace", "max", "--uart0", "null")
            .with("--net", "replay:" + capture(frames + 100))
            .start()) {
      URI page = address(frsim);

      assertThat(call(page, "POST", "type?uart=uart0", typed + 1)).contains("more than " + typed);
      assertThat(call(page, "POST", "load?name=a", upload + 1)).contains("more than " + upload);
      assertThat(call(page, "GET", "state?" + "x".repeat(limit("The query")), 0))
          .contains("too long");
      for (int sent = 0; sent <= output; sent += typed) {
        assertThat(call(page, "POST", "type?uart=uart0", typed)).isEqualTo("{}");
      }

      JsonNode state;
      do {
        state = new ObjectMapper().readTree(call(page, "GET", "state?", 0));
      } while (state.at("/frames/next").asInt() <= frames
          || state.at("/edges/next").asInt() <= frames
          || state.at("/terminals/0/next").asInt() <= output);
      assertThat(state.at("/edges/items").size()).isEqualTo(frames);
      assertThat(Base64.getDecoder().decode(state.at("/terminals/0/text").asText()).length)
          .isEqualTo(output);
      assertThat(framesIn(call(page, "GET", "capture?", 0))).isEqualTo(frames);
    }
  }

  /** The server may accept them in any order, so any one may be the one too many. */
  @Test
  void connections() throws IOException {
    int limit = limit("Connections to");
    List<SocketChannel> callers = new ArrayList<>();
    try (Running frsim = capped("run", "--web", 0).start()) {
      URI page = address(frsim);
      try (Selector closed = Selector.open()) {
        while (callers.size() <= limit) {
          SocketChannel caller =
              SocketChannel.open(new InetSocketAddress(page.getHost(), page.getPort()));
          callers.add(caller);
          caller.configureBlocking(false).register(closed, SelectionKey.OP_READ);
        }
        closed.select();
        assertThat(closed.selectedKeys()).hasSize(1);
        closed.selectedKeys().iterator().next().channel().close();
        callers.removeIf(caller -> !caller.isOpen());
      }
      for (SocketChannel caller : callers) {
        caller.configureBlocking(true);
        caller.write(ISO_8859_1.encode("GET / HTTP/1.0\r\n\r\n"));
        assertThat(caller.socket().getInputStream().read()).isEqualTo('H');
      }
    } finally {
      for (SocketChannel caller : callers) {
        caller.close();
      }
    }
  }

  private Path capture(int frames) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(Pcap.header());
    for (int i = 0; i < frames; i++) {
      file.writeBytes(Pcap.record(i * 1_000_000L, new byte[60]));
    }
    return Files.write(directory.resolve("frames.pcap"), file.toByteArray());
  }

  private static int framesIn(String pcap) {
    ByteBuffer file = ByteBuffer.wrap(pcap.getBytes(ISO_8859_1));
    file.order(file.get(0) == (byte) 0xa1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int frames = 0;
    for (int at = 24; at < file.limit(); at += 16 + file.getInt(at + 8)) {
      frames++;
    }
    return frames;
  }

  private static URI address(Running frsim) {
    return URI.create(frsim.awaitErr("dashboard is at (\\S+)\n").group(1));
  }

  /** Sends a body of that many letters, and returns the answer's. */
  private static String call(URI page, String method, String route, int length) throws IOException {
    String head =
        "%s /api/%s&%s HTTP/1.0\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n"
            .formatted(method, route, page.getQuery(), length);
    try (Socket socket = new Socket(page.getHost(), page.getPort())) {
      socket.setSoTimeout(120_000);
      socket.getOutputStream().write(head.getBytes(ISO_8859_1));
      byte[] letters = "x".repeat(1 << 16).getBytes(ISO_8859_1);
      for (int left = length; left > 0; left -= letters.length) {
        socket.getOutputStream().write(letters, 0, Math.min(left, letters.length));
      }
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2)[1];
    }
  }
}
