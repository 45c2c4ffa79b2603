package org.frsim.app.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostMessageTest {
  @Test
  void readsTheDocumentedExample() throws IOException {
    DataInputStream in =
        stream(HexFormat.of().parseHex("440003aabbcc" + "5200021234" + "5000021801"));

    assertThat(next(in).payload).asHexString().isEqualTo("AABBCC");
    assertThat(next(in).kind).isEqualTo((byte) 'R');
    assertThat(next(in).payload).containsExactly(24, 1);
    assertThat(HostMessage.read(in, 28)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "474554, not 0x47",
    "52000101, not 1",
    "5000021c00, no pin 28",
    "5000020003, level 3",
    "440004aa, inside a frame"
  })
  void namesWhatIsWrong(String hex, String cause) {
    assertThatThrownBy(() -> HostMessage.read(stream(HexFormat.of().parseHex(hex)), 28))
        .isInstanceOf(ProtocolException.class)
        .hasMessageContaining(cause);
  }

  @Property(tries = 300, seed = "1")
  void whatItAcceptsItWritesBackTheSame(@ForAll byte[] rest, @ForAll byte choice)
      throws IOException {
    byte[] input =
        ByteBuffer.allocate(3 + rest.length)
            .put((byte) "DRPX".charAt(choice & 3))
            .putShort((short) (choice >> 2 & 7))
            .put(rest)
            .array();
    try {
      assertThat(input).startsWith(next(stream(input)).bytes());
    } catch (ProtocolException refused) {
      assertThat(input[0] != 'D' || input[2] > rest.length).isTrue();
    }
  }

  private static HostMessage next(DataInputStream in) throws IOException {
    return Objects.requireNonNull(HostMessage.read(in, 28));
  }

  private static DataInputStream stream(byte[] bytes) {
    return new DataInputStream(new ByteArrayInputStream(bytes));
  }
}
