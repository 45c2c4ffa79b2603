package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Machine;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.dap.DapSession;
import org.frsim.debug.gdb.GdbStub;
import org.frsim.debug.monitor.Monitor;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.snapshot.DamagedFileException;
import org.frsim.emulation.snapshot.Recording;
import org.frsim.emulation.snapshot.Snapshot;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** Jazzer's target for all that the debugger reads. An input's first byte chooses its kind. */
public final class DebugTarget {
  enum Kind {
    PACKETS,
    MONITOR,
    DAP,
    DWARF,
    SNAPSHOT,
    STATE,
    RECORDING
  }

  private static final int MAX_LINES = 32;
  private static final long NANOS = 20_000;

  /** No checkpoint is due by the host's clock, so an input covers the same code on every run. */
  private static final List<String> LOOK_AROUND =
      List.of(
          "bt full",
          "info args",
          "break main",
          "break main.c:9",
          "list",
          "step",
          "next",
          "finish",
          "reverse-step",
          "ptype main",
          "info locals");

  private static final List<String> SECTIONS =
      List.of(".debug_info", ".debug_abbrev", ".debug_line");

  private final byte[] image;
  private final EmulatedBoard target;
  private final Machine machine;
  private final Snapshot start;
  private final Program program;

  private Emulation emulation;

  private static @Nullable DebugTarget instance;

  /** One board serves all inputs, as building one takes far longer than restoring it. */
  private DebugTarget(Path elf) throws IOException {
    image = Files.readAllBytes(elf);
    target = SimulatedBoard.unwrap(Board.builder().image(elf).engine(Engine.INTERPRETER).build());
    machine = target.machine();
    program = target.program();
    Monitor.local(new Emulation(List.of(target)).debugger(), line -> {}).execute("until main");
    start = Snapshot.ofOneBoard(new State(Map.of()), machine.save());
  }

  /** The argument is firmware for the chip, with debug information. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    instance = new DebugTarget(Path.of(arguments[0]));
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      Kind kind = Kind.values()[(input[0] & 0xFF) % Kind.values().length];
      try {
        Objects.requireNonNull(instance).read(kind, Arrays.copyOfRange(input, 1, input.length));
      } catch (DamagedFileException | UsageException | ImageException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
  }

  private void read(Kind kind, byte[] body) throws IOException {
    machine.restore(start.state().boards().get(0));
    List<String> lines =
        new String(body, StandardCharsets.ISO_8859_1).lines().limit(MAX_LINES).toList();
    Debugger debugger =
        debugger(kind == Kind.DWARF ? withBytesChanged(ByteBuffer.wrap(body)) : program);
    try {
      switch (kind) {
        case PACKETS -> packets(debugger, lines);
        case MONITOR -> commands(debugger, lines);
        case DAP -> requests(debugger, lines);
        case DWARF -> commands(debugger, LOOK_AROUND);
        case SNAPSHOT ->
            new Snapshots.Loaded("fuzz", Snapshot.decode(wrap("FRSIMSNP", body)))
                .fork(target.settings())
                .close();
        case STATE -> {
          Snapshots.restore(
              new Emulation(List.of(target)), withNumbersChanged(ByteBuffer.wrap(body)));
          debugger.restartHistory();
          runBriefly();
        }
        case RECORDING -> {
          Recording recording = Recording.decode(wrap("FRSIMREC", body));
          Recording.Track track = recording.tracks().get(0);
          emulation.history().play(0, track.inputs(), track.end().tick());
          runBriefly();
        }
      }
    } finally {
      debugger.breakpoints().removeAll();
      debugger.restartHistory();
    }
  }

  private Debugger debugger(Program symbols) {
    EmulatedBoard board = EmulatedBoard.ofMachine("fuzz", machine, symbols);
    emulation = new Emulation(List.of(board));
    emulation.limit(RunLimits.untilTick(board, soon()));
    return emulation.debugger();
  }

  private void runBriefly() {
    machine.run(soon(), Long.MAX_VALUE);
  }

  private long soon() {
    return machine.scheduler().now() + machine.scheduler().toTicks(NANOS);
  }

  private static void packets(Debugger debugger, List<String> packets) {
    List<String> replies = new ArrayList<>();
    GdbStub stub = new GdbStub(debugger, replies::add, message -> {});
    packets.forEach(stub::handle);
    stub.handle("g");
    assertThat(replies.get(replies.size() - 1)).hasSize(8 * Reg.COUNT);
  }

  private static void commands(Debugger debugger, List<String> lines) {
    Monitor monitor = Monitor.local(debugger, line -> {});
    for (String line : lines) {
      try {
        monitor.execute(line);
      } catch (DebugException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
    monitor.execute("info registers");
  }

  private static void requests(Debugger debugger, List<String> messages) {
    try (DapSession session = new DapSession(debugger, OutputStream.nullOutputStream())) {
      for (String message : messages) {
        session.handle(message);
        session.move();
      }
    }
  }

  /** The firmware's file, in which some bytes of the debug information are the fuzzer's. */
  private Program withBytesChanged(ByteBuffer changes) {
    byte[] file = image.clone();
    String text = new String(file, StandardCharsets.ISO_8859_1);
    while (changes.remaining() >= 4) {
      byte[] section =
          program
              .images()
              .get(0)
              .sectionBytes(SECTIONS.get((changes.get() & 0xFF) % SECTIONS.size()));
      int offset = text.indexOf(new String(section, StandardCharsets.ISO_8859_1));
      file[offset + changes.getChar() % section.length] = changes.get();
    }
    return new Program(List.of(Image.parse("fuzz", file)));
  }

  /** A well-formed snapshot in which some numbers are the fuzzer's. */
  private Snapshot withNumbersChanged(ByteBuffer changes) {
    Map<String, Object> values = new LinkedHashMap<>(start.state().boards().get(0).values());
    List<String> names =
        values.keySet().stream().filter(name -> values.get(name) instanceof Long).toList();
    while (changes.remaining() >= 10) {
      values.put(names.get(changes.getChar() % names.size()), changes.getLong());
    }
    return Snapshot.ofOneBoard(start.setups().get(0), new State(values));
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
