package org.frsim.system.debug;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;
import org.frsim.debug.history.Input;
import org.frsim.debug.history.Moment;
import org.frsim.debug.snapshot.Recording;
import org.frsim.debug.snapshot.Snapshot;
import org.frsim.system.fuzz.Fuzzer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebugFuzzTest {
  private static final String PACKETS =
      "qSupported\ng\nP10=000c0000\nm0,80\nM100000,2:1f09\nX60,1:a\nZ2,100000,4\nZ0,c0100,2\ns\nc\nbs\nbc\nvCont;s\n"
          + "qXfer:features:read:target.xml:0,40\nqRcmd,70202a2473702b31\nz2,100000,4";

  @Test
  void packetsSnapshotsAndRecordings(@TempDir Path scratch) throws IOException {
    State setup = new State(Map.of("board", "hosted".getBytes(StandardCharsets.US_ASCII)));
    Snapshot small =
        new Snapshot(
            setup,
            new State(Map.of("cpu.pc", 4L, "table", new int[3], "ram", new Pages(new int[2][]))));
    List<Input> inputs =
        List.of(
            new Input(0, "uart0.rx", new byte[] {65}),
            new Input(1, "lan.rx", new byte[60]),
            new Input(2, Input.EDIT, new byte[] {0, 0, 0, 0, 0x60, 1}),
            new Input(3, Input.HOST_ANSWER, new byte[4]));
    List<byte[]> seeds =
        List.of(
            seed(DebugTarget.PACKETS, PACKETS.getBytes(StandardCharsets.US_ASCII)),
            seed(DebugTarget.SNAPSHOT, bodyOf(small.encode())),
            seed(
                DebugTarget.RECORDING,
                bodyOf(new Recording(small, inputs, new Moment(9, 9, 0, 4), false).encode())),
            seed(DebugTarget.STATE, PACKETS.getBytes(StandardCharsets.US_ASCII)));
    Fuzzer.run(DebugTarget.class, 600, seeds, scratch);
  }

  private static byte[] bodyOf(byte[] file) throws IOException {
    try (InputStream body =
        new InflaterInputStream(new ByteArrayInputStream(file, 20, file.length))) {
      return body.readAllBytes();
    }
  }

  private static byte[] seed(byte kind, byte[] body) {
    return ByteBuffer.allocate(1 + body.length).put(kind).put(body).array();
  }
}
