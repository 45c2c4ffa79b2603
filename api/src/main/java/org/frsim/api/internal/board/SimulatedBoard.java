package org.frsim.api.internal.board;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.api.Board;
import org.frsim.api.BrokenRule;
import org.frsim.api.Button;
import org.frsim.api.Call;
import org.frsim.api.Ethernet;
import org.frsim.api.FrsimException;
import org.frsim.api.Hook;
import org.frsim.api.HostInterface;
import org.frsim.api.I2c;
import org.frsim.api.Led;
import org.frsim.api.Memory;
import org.frsim.api.MemoryAccess;
import org.frsim.api.Pin;
import org.frsim.api.Port;
import org.frsim.api.Snapshot;
import org.frsim.api.StopCause;
import org.frsim.api.Terminal;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.isa.Reg;
import org.frsim.debug.history.Edit;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationState;
import org.frsim.emulation.StopEvent;
import org.frsim.net.spec.NetSpec;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** The API's view of a {@link EmulatedBoard}. */
public final class SimulatedBoard implements Board {
  private static final long LOOK_NANOS = 100_000;

  private final EmulatedBoard board;
  private final Emulation builtIn;
  private @Nullable Harness harness;

  private SimulatedBoard(EmulatedBoard board, Emulation builtIn) {
    this.board = board;
    this.builtIn = builtIn;
  }

  /** The boards of a new emulation. Each runs alone until a network connects them. */
  public static List<Board> of(Emulation emulation) {
    List<Board> boards = new ArrayList<>();
    for (EmulatedBoard board : emulation.boards()) {
      boards.add(new SimulatedBoard(board, emulation));
    }
    return boards;
  }

  /** What lies behind a board, which goes on keeping its output for the API. */
  public static EmulatedBoard unwrap(Board board) {
    return harnessOf(board).board;
  }

  /** The emulation that runs the board now. */
  public static Emulation emulationOf(Board board) {
    return harnessOf(board).waiter.emulation();
  }

  /**
   * Makes one emulation of the boards, which runs them all until {@link #release}. Boards that were
   * restored together, and have not run since, get back what was in flight between them.
   */
  public static Emulation adopt(List<Board> boards, NetSpec spec) {
    List<EmulatedBoard> members = boards.stream().map(SimulatedBoard::unwrap).toList();
    Emulation builtIn = ((SimulatedBoard) boards.get(0)).builtIn;
    boolean asBuilt =
        builtIn.boards().equals(members)
            && boards.stream().allMatch(board -> board.stopCause().isEmpty());
    Emulation emulation =
        new Emulation(members, asBuilt ? builtIn.savedLinks() : EmulationState.NO_LINKS);
    emulation.connect(spec, notice -> {}).expectCalls();
    boards.forEach(board -> harnessOf(board).waiter.join(emulation));
    return emulation;
  }

  public static void release(List<Board> boards, Emulation emulation) {
    boards.forEach(board -> harnessOf(board).waiter.leave(emulation));
  }

  /** Tells a board how a network's run ended, for {@link #stopCause}. */
  public static void noteRun(Board board, @Nullable StopEvent event) {
    harnessOf(board).waiter.noteRun(event != null ? event : StopEvent.paused(unwrap(board)));
  }

  /** As {@link #runUntil}, with the texts that describe a failure. */
  public static void await(
      Board board, BooleanSupplier condition, String expected, Supplier<String> seen) {
    harnessOf(board).waiter.poll(new Waiter.Goal(condition, () -> expected, seen), LOOK_NANOS);
  }

  /**
   * The last so many bytes that each terminal has printed, by its name. Silent ones are left out.
   */
  public static Map<String, String> outputs(Board board, int bytes) {
    Map<String, String> outputs = new LinkedHashMap<>();
    harnessOf(board)
        .terminals
        .all()
        .forEach((name, terminal) -> outputs.put(name, terminal.tail(bytes)));
    outputs.values().removeIf(String::isEmpty);
    return outputs;
  }

  public static boolean hasFrames(Board board) {
    return !harnessOf(board).latestFrames().isEmpty();
  }

  @Override
  public String name() {
    return board.name();
  }

  @Override
  public Duration time() {
    return Duration.ofNanos(board.machine().scheduler().nowNanos());
  }

  @Override
  public long instructions() {
    return board.machine().cpu().instructions;
  }

  @Override
  public long cycles() {
    return board.machine().cpu().cycles;
  }

  @Override
  public void setTimeout(Duration timeout) {
    harness().waiter.setTimeout(timeout);
  }

  @Override
  public void runFor(Duration time) {
    harness().waiter.runFor(time);
  }

  @Override
  public void runUntil(BooleanSupplier condition) {
    await(this, condition, "the condition to come true", () -> "");
  }

  @Override
  public void runTo(String function) {
    harness().hooks.runTo(memory().address(function), "a call of " + function);
  }

  @Override
  public void runTo(int address) {
    harness().hooks.runTo(instructionAt(address), "the CPU to reach " + Hex.word(address));
  }

  @Override
  public void step() {
    harness().waiter.step();
  }

  @Override
  public Optional<StopCause> stopCause() {
    return harness().waiter.stopCause();
  }

  @Override
  public int runToExit() {
    return harness().waiter.runToExit();
  }

  @Override
  public void reset() {
    harness().waiter.requireBetweenRuns();
    harness().waiter.emulation().reset(board);
  }

  @Override
  public void nmi() {
    harness().waiter.requireBetweenRuns();
    Harness.present(board, board.connectors().nmiPin(), "NMI input").deliver(new byte[] {1, 0, 1});
  }

  @Override
  public Terminal uart(int number) {
    return harness().terminals.numbered(number);
  }

  @Override
  public Terminal uart(String name) {
    return harness().terminals.named(name);
  }

  @Override
  public Terminal console() {
    return harness().terminals.console();
  }

  @Override
  public Port port(String name) {
    return harness().port(name);
  }

  @Override
  public Terminal stdio() {
    return harness().terminals.named(Terminals.STDIO);
  }

  @Override
  public Ethernet ethernet() {
    return harness().ethernet();
  }

  @Override
  public Pin pin(String name) {
    return harness().pins().pin(name);
  }

  @Override
  public Led led(String name) {
    return harness().pins().led(name);
  }

  @Override
  public Button button(String name) {
    return harness().pins().button(name);
  }

  @Override
  public I2c i2c() {
    return harness().i2c();
  }

  @Override
  public HostInterface hostInterface() {
    return harness().hostInterface();
  }

  @Override
  public Memory memory() {
    return new BusMemory(board);
  }

  @Override
  public int register(String name) {
    return board.machine().cpu().get(registerNamed(name));
  }

  @Override
  public void setRegister(String name, int value) {
    Machine machine = board.machine();
    Edit.apply(
        Edit.register(registerNamed(name), value).encoded(),
        machine,
        board.connectors().wakePort());
    // From a hook, the engine must not go on with the old value.
    machine.endSlice();
  }

  @Override
  public Hook onCall(int address, Consumer<Call> action) {
    return harness().hooks.onCall(instructionAt(address), action);
  }

  @Override
  public List<BrokenRule> ruleViolations() {
    return board.machine().rules().violations().stream()
        .<BrokenRule>map(
            broken ->
                new Breach(broken.rule().id(), broken.pc(), broken.detail(), broken.section()))
        .toList();
  }

  @Override
  public Hook onCall(String function, Consumer<Call> action) {
    return harness().hooks.onCall(memory().address(function), action);
  }

  @Override
  public Hook onAccess(int address, int length, Consumer<MemoryAccess> action) {
    return harness().hooks.onAccess(address, length, action);
  }

  @Override
  public List<String> brokenRules() {
    return board.machine().rules().violations().stream().map(board::describe).toList();
  }

  @Override
  public Snapshot snapshot() {
    harness().waiter.requireBetweenRuns();
    return SavedBoard.of(board);
  }

  @Override
  public Board fork() {
    return snapshot().fork();
  }

  @Override
  public String report() {
    return Report.of(harness(), brokenRules());
  }

  @Override
  public void close() {
    board.close();
  }

  private record Breach(String name, int pc, String detail, String section) implements BrokenRule {}

  private static int registerNamed(String name) {
    for (int register = 0; register < Reg.COUNT; register++) {
      if (Reg.name(register).equalsIgnoreCase(name)) {
        return register;
      }
    }
    throw new FrsimException("the CPU has no register " + Text.quoted(name));
  }

  private static int instructionAt(int address) {
    if (address % 2 != 0) {
      throw new FrsimException("no instruction starts at the odd address " + Hex.word(address));
    }
    return address;
  }

  private static Harness harnessOf(Board board) {
    return ((SimulatedBoard) board).harness();
  }

  private Harness harness() {
    if (harness == null) {
      harness = new Harness(board);
    }
    return harness;
  }
}
