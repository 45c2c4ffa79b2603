package org.frsim.emulation.probe;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.device.Register;
import org.frsim.debug.polling.Decision;
import org.frsim.debug.polling.DecisionLog;
import org.frsim.debug.polling.RegisterRead;
import org.frsim.debug.polling.TaintTracker;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.board.ChipBoard;

/**
 * Runs a board and logs the decisions that unknown hardware makes for it. Tracing needs the
 * interpreter, so it is on only for a while after a read that may show something new.
 */
final class TracedRun {
  private static final int INSTRUCTIONS_AFTER_FIRST_READ = 20_000;
  private static final int INSTRUCTIONS_AFTER_LATER_READ = 1_000;

  // How many reads of a register by one instruction are traced: always, and if something changed.
  private static final int ALWAYS_TRACED = 16;
  private static final int TRACED_AFTER_CHANGE = 600;

  // The look for polls ends after this many reads or instructions.
  private static final int POLL_READS = 48;
  private static final int POLL_INSTRUCTIONS = 8_000_000;
  private static final int POLL_REPEATS = 3;

  private static final int MAX_OUTPUT = 1 << 16;

  private final EmulatedBoard board;
  private final Machine machine;
  private final Emulation emulation;
  private final UnknownHardware hardware;
  private final UnknownHardware.Listener listener;
  private final DecisionLog log = new DecisionLog();
  private final TaintTracker tracker;

  /** The address of the stub that holds each byte. A read of any part of it counts as one. */
  private final Map<Integer, Integer> stubOfByte = new HashMap<>();

  private final Map<Integer, int[]> readsByRegister = new HashMap<>();
  private final Map<Long, int[]> readsByPlace = new HashMap<>();
  private final StringBuilder output = new StringBuilder();
  private long outputLength;
  private long reads;
  private long readLimit = Long.MAX_VALUE;
  private int lastAddress;
  private int lastValue;
  private boolean tracesAllReads;
  private boolean startsTracing;
  private long traceUntil;
  private long tracedInstructions;
  private boolean interrupted;

  TracedRun(EmulatedBoard board, UnknownHardware.Listener listener) {
    this.board = board;
    this.listener = listener;
    machine = board.machine();
    emulation = new Emulation(List.of(board));
    tracker = new TaintTracker(machine, log);
    ChipBoard chip = Objects.requireNonNull(board.chip());
    hardware = new UnknownHardware(board, chip, this::accessed);
    for (Register stub : UnknownHardware.stubRegisters(chip)) {
      for (int i = 0; i < stub.size(); i++) {
        stubOfByte.put(stub.usualAddress() + i, stub.usualAddress());
      }
    }
    board.connectors().serialPorts().forEach(port -> port.fromBoard().connect(this::printed));
    Stream.of(board.standardOutput(), board.standardError())
        .filter(Objects::nonNull)
        .forEach(port -> port.connect(this::printed));
  }

  DecisionLog log() {
    return log;
  }

  /** The start of what the firmware has printed, on all its ports. */
  String output() {
    return output.toString();
  }

  long outputLength() {
    return outputLength;
  }

  boolean isInterrupted() {
    return interrupted;
  }

  long reads() {
    return reads;
  }

  long tracedInstructions() {
    return tracedInstructions;
  }

  /** Makes the present run and all later ones end with a pause. */
  void interrupt() {
    interrupted = true;
    machine.stop(Stop.Reason.PAUSED, "");
  }

  /** The limits count from power-on. At the one on reads of unknown hardware, it pauses. */
  Stop run(long untilTick, long untilInstructions, long untilReads) {
    readLimit = untilReads;
    while (true) {
      hardware.update();
      long start = machine.cpu().instructions;
      boolean tracing = start < traceUntil;
      machine.probes().setTracer(tracing ? tracker : null);
      long limit = tracing ? Math.min(untilInstructions, traceUntil) : untilInstructions;
      Stop stop = emulation.run(new RunLimits(board, untilTick, limit)).stop();
      tracedInstructions += tracing ? machine.cpu().instructions - start : 0;
      if (startsTracing) {
        startsTracing = false;
        tracker.resume();
      }
      boolean goesOn =
          stop.reason() == Stop.Reason.PAUSED
              ? !interrupted && reads < untilReads
              : stop.reason() == Stop.Reason.INSTRUCTION_LIMIT && limit < untilInstructions;
      if (!goesOn) {
        return stop;
      }
    }
  }

  /**
   * Runs on for a little, and returns the decisions that kept going one way while nothing was
   * printed. One that waits for a flag or a value comes before one that only watches a timer.
   */
  List<Decision> findPolls() {
    Map<Decision, Integer> repeatsBefore = new HashMap<>();
    log.latest().forEach(decision -> repeatsBefore.put(decision, decision.repeats()));
    long outputBefore = outputLength;
    long second = machine.scheduler().ticksPerSecond();
    tracesAllReads = true;
    run(
        machine.scheduler().now() + 10 * second,
        machine.cpu().instructions + POLL_INSTRUCTIONS,
        reads + POLL_READS);
    return log.latest().stream()
        .filter(each -> outputLength == outputBefore)
        .filter(each -> each.repeats() - repeatsBefore.getOrDefault(each, 0) >= POLL_REPEATS)
        .sorted(Comparator.comparing(Decision::comparesTwoReads))
        .toList();
  }

  private void printed(byte[] bytes) {
    log.noteActivity();
    outputLength += bytes.length;
    if (output.length() < MAX_OUTPUT) {
      output.append(new String(bytes, StandardCharsets.ISO_8859_1));
    }
  }

  private void accessed(int address, int size, int value, boolean write, boolean stubbed) {
    listener.accessed(address, size, value, write, stubbed);
    boolean changed = write || address != lastAddress || value != lastValue;
    if (changed) {
      log.noteActivity();
    }
    if (!write) {
      read(address, size, value, changed);
    }
    lastAddress = address;
    lastValue = value;
  }

  private void read(int address, int size, int value, boolean changed) {
    int index =
        readsByRegister
            .computeIfAbsent(stubOfByte.getOrDefault(address, address), key -> new int[1])[0]++;
    if (++reads >= readLimit) {
      machine.stop(Stop.Reason.PAUSED, "");
    }
    if (!machine.isCpuRunning()) {
      return;
    }
    int pc = machine.cpu().pc;
    int count =
        ++readsByPlace
            .computeIfAbsent((long) pc << 32 | Integer.toUnsignedLong(address), key -> new int[1])[
            0];
    boolean tracing = machine.probes().tracer() != null;
    boolean worthTracing =
        tracesAllReads || count <= (changed ? TRACED_AFTER_CHANGE : ALWAYS_TRACED);
    if (tracing || worthTracing) {
      tracker.read(new RegisterRead(pc, address, size, value, index));
    }
    if (worthTracing) {
      int length = count == 1 ? INSTRUCTIONS_AFTER_FIRST_READ : INSTRUCTIONS_AFTER_LATER_READ;
      traceUntil = Math.max(traceUntil, machine.cpu().instructions + length);
      if (!tracing) {
        startsTracing = true;
        machine.stop(Stop.Reason.PAUSED, "");
      }
    }
  }
}
