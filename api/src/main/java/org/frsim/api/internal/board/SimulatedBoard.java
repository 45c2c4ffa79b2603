package org.frsim.api.internal.board;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.api.Board;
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
import org.frsim.api.Snapshot;
import org.frsim.api.Terminal;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/** The API's view of a {@link Target}. */
public final class SimulatedBoard implements Board {
  private static final long LOOK_NANOS = 100_000;

  private final Target target;
  private @Nullable Harness harness;

  private SimulatedBoard(Target target) {
    this.target = target;
  }

  public static List<Board> of(List<Target> targets) {
    List<Board> boards = new ArrayList<>();
    for (Target target : targets) {
      boards.add(new SimulatedBoard(target));
    }
    return boards;
  }

  /** For code that runs the machine itself, while the board keeps its output for the API. */
  public static Target target(Board board) {
    return harnessOf(board).target;
  }

  /** For code that never uses the API on this board, which then keeps no output. */
  public static Target takeOver(Board board) {
    return ((SimulatedBoard) board).target;
  }

  /** Bounds the whole life of the board, beyond each wait's time-out. */
  public static void setLimits(Board board, long nanos, long instructions) {
    harnessOf(board).waiter.setLimits(nanos, instructions);
  }

  /** As {@link #runUntil}, with words for a failure. */
  public static void await(
      Board board, BooleanSupplier condition, String expected, Supplier<String> seen) {
    harnessOf(board).waiter.poll(new Waiter.Goal(condition, () -> expected, seen), LOOK_NANOS);
  }

  public static boolean hasFrames(Board board) {
    return !harnessOf(board).latestFrames().isEmpty();
  }

  @Override
  public String name() {
    return target.name();
  }

  @Override
  public Duration time() {
    return Duration.ofNanos(target.machine().scheduler().nowNanos());
  }

  @Override
  public long instructions() {
    return target.machine().cpu().instructions;
  }

  @Override
  public long cycles() {
    return target.machine().cpu().cycles;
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
    harness().hooks.runTo(function, memory().address(function));
  }

  @Override
  public int runToExit() {
    return harness().waiter.runToExit();
  }

  @Override
  public void reset() {
    harness().waiter.requireBetweenRuns();
    target.machine().reset(Reset.PIN);
  }

  @Override
  public Terminal uart(int number) {
    return harness().terminals.named("uart" + number);
  }

  @Override
  public Terminal stdio() {
    return harness().terminals.named(Terminals.STDIO);
  }

  @Override
  public Ethernet ethernet() {
    return harness().cable();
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
    return new BusMemory(target);
  }

  @Override
  public int register(String name) {
    for (int register = 0; register < Reg.COUNT; register++) {
      if (Reg.name(register).equalsIgnoreCase(name)) {
        return target.machine().cpu().get(register);
      }
    }
    throw new FrsimException("the CPU has no register " + Text.quoted(name));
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
    return target.machine().rules().violations().stream().map(target::describe).toList();
  }

  @Override
  public Snapshot snapshot() {
    harness().waiter.requireBetweenRuns();
    return SavedBoard.of(target);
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
    target.close();
  }

  private static Harness harnessOf(Board board) {
    return ((SimulatedBoard) board).harness();
  }

  private Harness harness() {
    if (harness == null) {
      harness = new Harness(target);
    }
    return harness;
  }
}
