package org.frsim.api.internal.net;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cases are those of RFC 9112, section 6.3. A bar stands for the end of a line. */
class HttpResponseParserTest {
  private static final String OK = "HTTP/1.1 200 OK|";

  @ParameterizedTest
  @CsvSource({
    "GET, 200 OK|Content-Length: 2||abc, 200, ab",
    "GET, 200 OK||abc, 200, abc",
    "GET, 200 OK|Transfer-Encoding: Chunked||2;x=y|ab|A|0123456789|0||, 200, ab0123456789",
    "HEAD, 200 OK|Content-Length: 2||, 200, ''",
    "GET, 304|Content-Length: 2||, 304, ''",
    "POST, 100 Continue||HTTP/1.1 201 Created|Content-Length: 1||a, 201, a"
  })
  void findsTheEndOfTheBody(String method, String text, int status, String body) {
    HttpResponseParser answer = read(method, "HTTP/1.1 " + text);

    assertThat(answer.failure()).isNull();
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.body()).asString(US_ASCII).isEqualTo(body);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 3||ab, closed the connection",
    "Content-Length: -1||, Content-Length",
    "Transfer-Encoding: chunked||1|ab|, not HTTP",
    "no header||, not HTTP"
  })
  void namesWhatIsWrong(String text, String cause) {
    assertThat(read("GET", OK + text).failure()).contains(cause);
  }

  @Test
  void aResponseAndItsHeadAreLimited() {
    int room = (32 << 20) - "HTTP/1.1 200 OK\r\n\r\n".length();
    HttpResponseParser endless = new HttpResponseParser("GET");

    endless.take(bytes(OK + "|"));
    endless.take(ByteBuffer.allocate(room));
    assertThat(endless.isDone()).isFalse();
    endless.take(ByteBuffer.allocate(1));
    assertThat(endless.failure()).contains("32 MiB");
    assertThat(read("GET", OK + "a: b|".repeat(10_000) + "|").failure()).isNull();
    assertThat(read("GET", OK + "a: b|".repeat(11_000) + "|").failure()).contains("64 KiB");
    assertThat(read("GET", "x".repeat(66_000)).failure()).contains("64 KiB");
  }

  private static HttpResponseParser read(String method, String text) {
    HttpResponseParser answer = new HttpResponseParser(method);
    answer.take(bytes(text));
    if (!answer.isDone()) {
      answer.end();
    }
    return answer;
  }

  private static ByteBuffer bytes(String text) {
    return US_ASCII.encode(text.replace("|", "\r\n"));
  }
}
