package org.frsim.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests as other pages and programs would make them, to a server that the test starts. */
@Timeout(60)
class WebServerTest {
  private final List<String> obeyed = new CopyOnWriteArrayList<>();
  private WebServer server;
  private URI url;

  @BeforeEach
  void start() throws IOException {
    server = new WebServer(0);
    server.post(
        "type", request -> obeyed.add(request.number("uart") + " " + request.body(4).length));
    server.start();
    url = URI.create(server.url());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private String send(String request, String headers, String body) throws IOException {
    try (Socket socket = new Socket(url.getHost(), url.getPort())) {
      String text =
          request.replace("TOKEN", url.getQuery())
              + " HTTP/1.1\r\n"
              + headers.replace(";", "\r\n")
              + "\r\nConnection: close\r\nContent-Length: "
              + body.length()
              + "\r\n\r\n"
              + body;
      socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "POST /api/type?TOKEN, Host: localhost:1;Origin: http://localhost:1, 200",
    "POST /api/type?TOKEN, Host: 127.0.0.1, 200",
    "POST /api/type, Host: localhost, 403",
    "POST /api/type?TOKEN0, Host: localhost, 403",
    "POST /api/type?TOKEN, Host: localhost.invalid, 403",
    "POST /api/type?TOKEN, Accept: */*, 403",
    "POST /api/type?TOKEN, Host: localhost:1;Origin: http://localhost:2, 403",
    "POST /api/type?TOKEN, Host: localhost;Origin: null, 403",
    "GET /api/type?TOKEN, Host: localhost, 404",
    "POST /api/type?TOKEN&uart=-1, Host: localhost, 400",
    "POST /api/type?TOKEN&uart=%zz, Host: localhost, 400"
  })
  void obeysOnlyItsOwnPage(String request, String headers, int status) throws IOException {
    assertThat(send(request, headers, "")).startsWith("HTTP/1.1 " + status);
    assertThat(obeyed).hasSize(status == 200 ? 1 : 0);
  }

  @Test
  void servesThePageAndNothingElseFromTheJar() throws IOException {
    assertThat(url.getHost()).isEqualTo("127.0.0.1");
    assertThat(send("GET /?TOKEN", "Host: localhost", ""))
        .contains("default-src 'self'", "<title>frsim");
    assertThat(send("GET /", "Host: localhost", "")).startsWith("HTTP/1.1 403").contains("token");
    assertThat(send("GET /xterm.js", "Host: localhost", "")).startsWith("HTTP/1.1 200");
    for (String path : List.of("/RequestGuard.class", "/../Main.class", "/%2e%2e/main.js")) {
      assertThat(send("GET " + path + "?TOKEN", "Host: localhost", "")).startsWith("HTTP/1.1 404");
    }
  }

  @Test
  void refusesABodyPastItsLimitAndServesOthersWhileOneCallerStalls() throws IOException {
    try (Socket stalled = new Socket(url.getHost(), url.getPort())) {
      stalled.getOutputStream().write('G');
      assertThat(send("POST /api/type?TOKEN", "Host: localhost", "12345"))
          .startsWith("HTTP/1.1 400")
          .contains("more than 4 bytes");
    }
  }
}
