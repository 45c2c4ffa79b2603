package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.Target;
import org.frsim.core.Machine;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;
import org.frsim.debug.Debugger;
import org.frsim.debug.gdb.GdbStub;
import org.frsim.debug.history.HistoryBudget;
import org.frsim.debug.history.Input;
import org.frsim.debug.history.Timeline;
import org.frsim.debug.snapshot.DamagedFileException;
import org.frsim.debug.snapshot.Recording;
import org.frsim.debug.snapshot.Snapshot;
import org.frsim.images.Program;
import org.frsim.system.support.Project;

/** Jazzer's target for GDB packets, snapshots and recordings. The first byte chooses. */
public final class DebugTarget {
  static final byte PACKETS = 0;
  static final byte SNAPSHOT = 1;
  static final byte RECORDING = 2;
  static final byte STATE = 3;

  private static final long INSTRUCTIONS = 300;
  private static final byte[] HELLO = hello();

  private DebugTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    byte[] body = Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
    try {
      switch (input.length == 0 ? PACKETS : input[0] & 3) {
        case PACKETS -> packets(body);
        case SNAPSHOT -> run(wrap("FRSIMSNP", body), List.of(), 0);
        case RECORDING -> {
          Recording recording = Recording.decode(wrap("FRSIMREC", body));
          run(HELLO, recording.inputs(), recording.end().tick());
        }
        default -> run(withNumbersChanged(ByteBuffer.wrap(body)), List.of(), 0);
      }
    } catch (DamagedFileException | FrsimException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  private static byte[] hello() {
    try (Board board = Board.builder().image(Project.demo("hello")).build()) {
      Target target = Target.of(board);
      target.machine().run(Long.MAX_VALUE, 3000);
      target.setProgram(Program.NONE);
      return Snapshots.take(target).encode();
    }
  }

  /** A well-formed snapshot in which some numbers are the fuzzer's. */
  private static byte[] withNumbersChanged(ByteBuffer changes) throws IOException {
    Snapshot snapshot = Snapshot.decode(HELLO);
    Map<String, Object> values = new LinkedHashMap<>(snapshot.state().values());
    List<String> names =
        values.keySet().stream().filter(name -> values.get(name) instanceof Long).toList();
    while (changes.remaining() >= 10) {
      values.put(names.get(changes.getChar() % names.size()), changes.getLong());
    }
    return new Snapshot(snapshot.setup(), new State(values)).encode();
  }

  private static void run(byte[] snapshot, List<Input> inputs, long endTick) {
    try (Board board = restored(snapshot)) {
      Machine machine = Target.of(board).machine();
      Timeline.start(machine, HistoryBudget.CRASH_ONLY, machine::save).play(inputs, endTick);
      machine.run(soon(machine), machine.cpu().instructions + INSTRUCTIONS);
    }
  }

  private static void packets(byte[] body) {
    try (Board board = restored(HELLO)) {
      Machine machine = Target.of(board).machine();
      long end = soon(machine);
      Timeline timeline = Timeline.start(machine, HistoryBudget.DEBUGGING);
      Debugger debugger =
          new Debugger(timeline, Program.NONE, (tick, count) -> machine.run(end, count));
      List<String> replies = new ArrayList<>();
      GdbStub stub = new GdbStub(debugger, replies::add, message -> {});
      new String(body, StandardCharsets.ISO_8859_1).lines().limit(32).forEach(stub::handle);
      stub.handle("g");
      assertThat(replies.get(replies.size() - 1)).hasSize(8 * Reg.COUNT);
    }
  }

  private static Board restored(byte[] snapshot) {
    return Board.builder().engine(Engine.INTERPRETER).restore("fuzz", snapshot).build();
  }

  private static long soon(Machine machine) {
    return machine.scheduler().now() + machine.scheduler().toTicks(20_000);
  }

  /** Gives a body the header that gets it past the checksum, as docs/snapshots.md describes it. */
  private static byte[] wrap(String magic, byte[] body) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(body);
    }
    CRC32 crc = new CRC32();
    crc.update(packed.toByteArray());
    return ByteBuffer.allocate(20 + packed.size())
        .put(magic.getBytes(StandardCharsets.US_ASCII))
        .putInt(1)
        .putInt(packed.size())
        .putInt((int) crc.getValue())
        .put(packed.toByteArray())
        .array();
  }
}
