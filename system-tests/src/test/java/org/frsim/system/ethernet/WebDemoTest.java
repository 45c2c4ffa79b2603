package org.frsim.system.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** {@code frsim demo} as a user meets it: in real time, behind a forward, under strict rules. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WebDemoTest {
  private static final String NET = "user,forward=tcp:0:80,forward=tcp:0:23";

  private Running frsim;
  private String url;
  private String page;

  @BeforeAll
  void startTheDemo() throws IOException {
    frsim = Project.frsim("demo", "--strict", "--trace-filter", "--net", NET).start();
    url = frsim.awaitErr("http://localhost:\\d+/").group();
    page = Files.readString(Project.root().resolve("firmware/demos/web/page.html"));
    frsim.awaitOut("DHCP: address 10.0.2.15, gateway 10.0.2.2");
  }

  @AfterAll
  void stopTheDemo() {
    frsim.close();
  }

  @Test
  void curlGetsThePageAndTheStatus() {
    assertIsThePage(curl("--fail", url));
    assertThat(curl("--fail", url + "status.json?fresh"))
        .contains("\"address\":\"10.0.2.15\"", "\"link\":\"100 Mbit/s, full duplex\"");
    assertThat(curl("--head", url)).startsWith("HTTP/1.1 200 OK").contains("text/html");
    assertThat(curl("--include", url + "nothing")).startsWith("HTTP/1.1 404");
    assertThat(curl("--include", "--data", "x", url)).startsWith("HTTP/1.1 501");
  }

  @Test
  void aRequestLargerThanTheReceiveBufferIsAnswered() {
    assertIsThePage(curl("--fail", "--header", "Cookie: " + "x".repeat(20_000), url));
  }

  @Test
  void aThousandRequestsEightAtATimeAllSucceed(@TempDir Path bodies) throws IOException {
    String codes =
        curl(
            "--parallel",
            "--parallel-immediate",
            "--parallel-max",
            8,
            "--write-out",
            "%{http_code}\\n",
            "--output",
            bodies.resolve("#1"),
            url + "?[1-1000]");
    assertThat(codes).isEqualTo("200\n".repeat(1000));
    try (Stream<Path> files = Files.list(bodies)) {
      List<Path> all = files.toList();
      assertThat(all).hasSize(1000);
      for (Path body : all) {
        assertIsThePage(Files.readString(body));
      }
    }
  }

  @Test
  void theFilterDropsTelnetAndTheTraceSaysWhy() throws IOException {
    int port = Integer.parseInt(frsim.awaitErr("127\\.0\\.0\\.1:(\\d+).*:23\\b").group(1));
    try (Socket telnet = new Socket(InetAddress.getLoopbackAddress(), port)) {
      telnet.getOutputStream().write("hello".getBytes(StandardCharsets.US_ASCII));
      frsim.awaitErr("drop TCP \\S+ > 10.0.2.15:23 .*: record 0 matches on .*destination port");
    }
    assertThat(curl("--fail", url + "status.json")).containsPattern("\"filtered\":[1-9]");
  }

  @Test
  void theConsoleEchoesAndReports() {
    frsim.type("anyone?\n");
    frsim.awaitOut("anyone\\?\nup \\d+ s, address 10.0.2.15, \\d+ requests");
  }

  private void assertIsThePage(String body) {
    assertThat(body).startsWith(page).endsWith("}\n)</script>\n</html>\n");
  }

  private static String curl(Object... arguments) {
    return Tool.of("curl", "--silent", "--show-error", "--noproxy", "*", "--max-time", 60)
        .with(arguments)
        .run()
        .check()
        .out();
  }
}
