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
import org.frsim.debug.history.Moment;
import org.frsim.emulation.history.Input;
import org.frsim.emulation.snapshot.Recording;
import org.frsim.emulation.snapshot.Snapshot;
import org.frsim.system.debug.DebugTarget.Kind;
import org.frsim.system.fuzz.Fuzzer;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebugFuzzTest {
  private static final String PACKETS =
      "qSupported\ng\nP10=000c0000\nm0,80\nM100000,2:1f09\nX60,1:a\nZ2,100000,4\nZ0,c0100,2\ns\nc\nbs\nbc\nvCont;s\n"
          + "qXfer:features:read:target.xml:0,40\nqRcmd,70202a2473702b31\nz2,100000,4";

  private static final String COMMANDS =
      """
      break main.c:20 if $r4 > 1
      step 2
      print/x *(unsigned char *)$sp@4
      set var $a = (long long)1.5e3 << 2 ? -'a' : sizeof(int *)
      printf "%4d %s %#x\\n", $a, 0xc0000, uart0.SSR0.TDRE
      watch -any *0x100000
      x/3i $pc
      list 3,5
      ptype main
      display/c 65
      until +2
      reverse-finish
      disassemble $pc,+8
      ignore 1 2
      bt full 3
      """;

  private static final String REQUESTS =
      """
      {"seq":1,"command":"initialize","arguments":{"adapterID":"x","pathFormat":"uri"}}
      {"seq":2,"command":"launch","arguments":{"stopOnEntry":true,"cwd":"."}}
      {"seq":3,"command":"setBreakpoints","arguments":{"source":{"path":"main.c"},"breakpoints":[{"line":9}]}}
      {"seq":4,"command":"scopes","arguments":{"frameId":1}}
      {"seq":5,"command":"variables","arguments":{"variablesReference":2,"start":1,"count":2}}
      {"seq":6,"command":"disassemble","arguments":{"memoryReference":"0xc0010","instructionOffset":-2,"instructionCount":4}}
      {"seq":7,"command":"writeMemory","arguments":{"memoryReference":"0x100000","data":"AAEC"}}
      {"seq":8,"command":"stepBack","arguments":{"threadId":1}}
      """;

  @Test
  void allThatTheDebuggerReads(@TempDir Path scratch) throws IOException {
    State setup = new State(Map.of("board", "hosted".getBytes(StandardCharsets.US_ASCII)));
    Snapshot small =
        Snapshot.ofOneBoard(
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
            seed(Kind.PACKETS, PACKETS.getBytes(StandardCharsets.US_ASCII)),
            seed(Kind.SNAPSHOT, bodyOf(small.encode())),
            seed(
                Kind.RECORDING,
                bodyOf(
                    new Recording(
                            small,
                            List.of(new Recording.Track(inputs, new Moment(9, 9, 0, 4))),
                            List.of(),
                            new Recording.Ending(0, 0, false))
                        .encode())),
            seed(Kind.MONITOR, COMMANDS.getBytes(StandardCharsets.US_ASCII)),
            seed(Kind.DAP, REQUESTS.getBytes(StandardCharsets.US_ASCII)),
            seed(Kind.DWARF, new byte[12]),
            seed(Kind.STATE, new byte[30]));
    Fuzzer.run(DebugTarget.class, 500, seeds, scratch, "--target_args=" + Project.demo("tasks"));
  }

  private static byte[] bodyOf(byte[] file) throws IOException {
    try (InputStream body =
        new InflaterInputStream(new ByteArrayInputStream(file, 20, file.length))) {
      return body.readAllBytes();
    }
  }

  private static byte[] seed(Kind kind, byte[] body) {
    return ByteBuffer.allocate(1 + body.length)
        .put((byte) List.of(Kind.values()).indexOf(kind))
        .put(body)
        .array();
  }
}
