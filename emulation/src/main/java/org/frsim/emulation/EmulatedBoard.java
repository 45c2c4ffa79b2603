package org.frsim.emulation;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.rules.Violation;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.semihosting.HostFiles;
import org.frsim.emulation.semihosting.Semihosting;
import org.frsim.images.Program;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** A built board: its machine, its connectors, and the program that was loaded. */
public final class EmulatedBoard implements AutoCloseable {
  private final String name;
  private final Machine machine;
  private final BoardSettings settings;
  private final HostFiles host;
  private final List<Runnable> closeActions = new ArrayList<>();
  private Program program;
  private @Nullable EntryPoint entryPoint;
  private final List<String> loadWarnings = new ArrayList<>();
  private @Nullable ChipBoard chip;
  private RunLimits limits = RunLimits.none(this);
  private @Nullable Throwable hookFailure;
  private boolean canBeRebuilt;

  EmulatedBoard(
      String name, Machine machine, BoardSettings settings, Program program, HostFiles host) {
    this.name = name;
    this.machine = machine;
    this.settings = settings;
    this.program = program;
    this.host = host;
  }

  /** A board around a machine that the caller has put together, with no chip and no semihosting. */
  public static EmulatedBoard ofMachine(String name, Machine machine, Program program) {
    return new EmulatedBoard(name, machine, BoardSettings.DEFAULT, program, new HostFiles(null));
  }

  public String name() {
    return name;
  }

  public Machine machine() {
    return machine;
  }

  /** Null on the hosted board. */
  public @Nullable ChipBoard chip() {
    return chip;
  }

  /** The board as its file describes it. Empty for the hosted board. */
  public Optional<BoardSpec> spec() {
    return chip == null ? Optional.empty() : Optional.of(chip.spec());
  }

  public Connectors connectors() {
    return chip == null ? new Connectors() : chip.backplane().connectors();
  }

  /** Refuses a board that has none. */
  public EthernetConnector ethernet() {
    return present(connectors().ethernet(), "Ethernet");
  }

  /** An input port by its raw name, such as one of a plug-in's. Refuses an unknown name. */
  public InputPort input(String port) {
    return present(machine.ports().inputs().get(port), port);
  }

  /** The same for an output port. */
  public OutputPort output(String port) {
    return present(machine.ports().outputs().get(port), port);
  }

  /** Where semihosting writes descriptor 1, or null if semihosting is off. */
  public @Nullable OutputPort standardOutput() {
    return machine.ports().outputs().get(Semihosting.STDOUT_PORT);
  }

  /** The same for descriptor 2. */
  public @Nullable OutputPort standardError() {
    return machine.ports().outputs().get(Semihosting.STDERR_PORT);
  }

  /** Returns the part, or else refuses the board, saying that it has no {@code what}. */
  public <T> T present(@Nullable T part, String what) {
    if (part == null) {
      throw new UsageException("the board " + name + " has no " + what);
    }
    return part;
  }

  /** The board's description without its host files, as a snapshot stores it. */
  public String boardText() {
    return chip == null ? HostedBoard.NAME : chip.spec().portableText();
  }

  void setChip(ChipBoard board) {
    chip = board;
    onClose(board::close);
  }

  public BoardSettings settings() {
    return settings;
  }

  public Program program() {
    return program;
  }

  /** Changes where symbols come from. It loads nothing. */
  public void setProgram(Program program) {
    this.program = program;
  }

  /** Where the CPU starts instead of the chip's usual entry, or null. */
  public @Nullable EntryPoint entryPoint() {
    return entryPoint;
  }

  /** It applies from the next reset. */
  void setEntryPoint(@Nullable EntryPoint entry) {
    entryPoint = entry;
    machine.setStartOverride(entry == null ? null : usual -> entry.startOf(this, usual));
  }

  /** What was skipped or guessed in loading the program. */
  public List<String> loadWarnings() {
    List<String> all = new ArrayList<>(program.warnings());
    all.addAll(loadWarnings);
    return all;
  }

  void addLoadWarning(String warning) {
    loadWarnings.add(warning);
  }

  /** Whether there is an image, or a reset vector that a raw or backing file has put in place. */
  public boolean hasFirmware() {
    int pc = machine.cpu().pc;
    // Erased 16-bit flash gives half a vector of ones, as its mode byte selects a wider bus.
    boolean blank = pc == 0 || pc == -2 || pc == 0xFFFF_0000;
    return !program.images().isEmpty() || !blank;
  }

  /** What semihosting's {@code read} gets from descriptor 0. */
  public void setHostInput(InputStream input) {
    host.setInput(input);
  }

  public void onClose(Runnable action) {
    closeActions.add(action);
  }

  /** Such as {@code pc 0x00010234 (main+0x12)}. */
  public String place(int pc) {
    Optional<String> symbol = program.symbols().describe(pc);
    return "pc " + Hex.word(pc) + (symbol.isPresent() ? " (" + symbol.get() + ")" : "");
  }

  public String describe(Violation violation) {
    return violation.rule().id()
        + " at "
        + place(violation.pc())
        + ": "
        + violation.detail()
        + " ["
        + violation.section()
        + "]";
  }

  public String describe(Stop stop) {
    String at = " at " + place(stop.pc());
    return switch (stop.reason()) {
      case EXITED -> "the firmware exited with status " + stop.status();
      case TIME_LIMIT -> "the time limit was reached" + at;
      case INSTRUCTION_LIMIT -> "the instruction limit was reached" + at;
      case CRASHED -> "the firmware crashed" + at + ": " + stop.message();
      case RULE_BROKEN -> "the firmware broke a rule" + at + ": " + stop.message();
      case STUCK -> "the firmware stopped for good" + at + ": " + stop.message();
      case WAITING -> "the firmware is waiting for input" + at;
      case PAUSED, BREAKPOINT -> "the firmware was paused" + at;
    };
  }

  /**
   * Calls a user's code in the middle of a run, which an exception must not unwind. If the code
   * throws, the run ends after the present instruction, and {@link Emulation#run} throws the same.
   */
  public void callHook(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | AssertionError e) {
      hookFailure = hookFailure == null ? e : hookFailure;
      machine.stop(Stop.Reason.PAUSED, "");
    }
  }

  @Nullable Throwable takeHookFailure() {
    Throwable failure = hookFailure;
    hookFailure = null;
    return failure;
  }

  /** They are kept here so that they go with the board when a network's emulation adopts it. */
  RunLimits limits() {
    return limits;
  }

  void tightenLimits(RunLimits more) {
    limits = limits.orEarlier(more);
  }

  /** Says that its settings and program alone gave it its state, with no file that could change. */
  void markRebuildable() {
    canBeRebuilt = true;
  }

  /** A way to make its present state again, which spares saving it now, or else null. */
  @Nullable Supplier<EmulationState> powerOnState() {
    return canBeRebuilt && machine.cpu().instructions == 0 ? new Twin(settings, program) : null;
  }

  private record Twin(BoardSettings settings, Program program) implements Supplier<EmulationState> {
    @Override
    public EmulationState get() {
      try (EmulatedBoard twin = BoardFactory.build(settings, program, null).get(0)) {
        return EmulationState.ofOneBoard(twin.machine().save());
      }
    }
  }

  @Override
  public void close() {
    host.close();
    for (Runnable action : closeActions) {
      action.run();
    }
    closeActions.clear();
  }
}
