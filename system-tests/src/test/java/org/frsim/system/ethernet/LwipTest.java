package org.frsim.system.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** lwIP, unchanged, on the kit's MAC driver, against the host's TCP through the user network. */
class LwipTest {
  private static final int BYTES = 10_000_000;
  private static final int PATIENCE_MILLIS = 120_000;

  @ParameterizedTest
  @ValueSource(strings = {"", ",loss=2%"})
  void servesAndReceivesTenMegabytesIntact(String faults) throws IOException {
    String net = "user,forward=tcp:0:5001,forward=tcp:0:5002" + faults;
    try (Running frsim =
        Project.frsim("run", TestFirmware.lwip(), "--strict", "--pace", "max", "--net", net)
            .start()) {
      frsim.awaitOut("lwIP 2\\S+ at 10.0.2.15");

      try (Socket source = connect(frsim, 5002)) {
        assertThat(Arrays.mismatch(source.getInputStream().readAllBytes(), xorshiftStream()))
            .as("the first wrong byte")
            .isEqualTo(-1);
      }

      byte[] upload = new byte[BYTES];
      new Random(91403).nextBytes(upload);
      CRC32 crc = new CRC32();
      crc.update(upload);
      try (Socket sink = connect(frsim, 5001)) {
        sink.getOutputStream().write(upload);
        sink.shutdownOutput();
        assertThat(new String(sink.getInputStream().readAllBytes(), StandardCharsets.US_ASCII))
            .isEqualTo("%d %08x\n", BYTES, crc.getValue());
      }

      frsim.signal("TERM");
      String report = frsim.finish().err();
      assertThat(report.contains("lost on the link")).as(report).isEqualTo(!faults.isEmpty());
    }
  }

  private static Socket connect(Running frsim, int boardPort) throws IOException {
    String port = frsim.awaitErr("127\\.0\\.0\\.1:(\\d+).*:" + boardPort).group(1);
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    socket.setSoTimeout(PATIENCE_MILLIS);
    return socket;
  }

  private static byte[] xorshiftStream() {
    ByteBuffer stream = ByteBuffer.allocate(BYTES);
    for (int state = 1; stream.hasRemaining(); stream.putInt(state)) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
    }
    return stream.array();
  }
}
