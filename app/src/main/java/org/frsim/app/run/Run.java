package org.frsim.app.run;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.app.cli.Console;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.jspecify.annotations.Nullable;

/** The boards of one call of the program, and the hooks by which features join in. */
public final class Run {
  private static final long IDLE_WAIT_NANOS = 1_000_000_000;

  private final Setup setup;
  private final List<Target> boards;
  private final Console console;
  private final List<Consumer<Stop>> stopActions = new ArrayList<>();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final Map<String, Supplier<Object>> stats = new LinkedHashMap<>();
  private final Set<String> failures = Collections.synchronizedSet(new HashSet<>());
  private @Nullable Driver driver;
  private @Nullable Pacer pacer;
  private long tickLimit = Long.MAX_VALUE;
  private long instructionLimit = Long.MAX_VALUE;
  private boolean live;
  private boolean stdinTaken;
  private volatile boolean interrupted;
  private volatile boolean blocked;

  Run(Setup setup, List<Target> boards, Console console) {
    this.setup = setup;
    this.boards = List.copyOf(boards);
    this.console = console;
  }

  public Setup setup() {
    return setup;
  }

  /** More than one if the board file describes several. */
  public List<Target> boards() {
    return boards;
  }

  /** The first board, which the options apply to. */
  public Target board() {
    return boards.get(0);
  }

  public Machine machine() {
    return board().machine();
  }

  public Console console() {
    return console;
  }

  /** Says that a live network or a person is attached, which makes real time the default pace. */
  public void markLive() {
    live = true;
  }

  /** Keeps standard input from the firmware, as for a monitor that reads commands there. */
  public void takeStdin() {
    stdinTaken = true;
  }

  public boolean isStdinTaken() {
    return stdinTaken;
  }

  /** Ends the run at this tick, if the user's own limit does not come first. */
  public void limitTicks(long tick) {
    tickLimit = Math.min(tickLimit, tick);
  }

  /** Replaces the loop that runs the board to its end. */
  public void setDriver(Driver driver) {
    this.driver = driver;
  }

  public boolean hasDriver() {
    return driver != null;
  }

  /**
   * Runs on the board's thread when the run is over, also on Ctrl-C, with the machine between two
   * instructions. Actions come after the message that says why it stopped, and before the stats.
   */
  public void onStop(Consumer<Stop> action) {
    stopActions.add(action);
  }

  /**
   * Closes a resource however the program ends, the last added first. After Ctrl-C that may be on
   * another thread. A failure is reported and gives exit status 2.
   */
  public void onClose(AutoCloseable resource) {
    synchronized (resources) {
      resources.push(resource);
    }
  }

  /** Adds a pair to the line of {@code --stats}. */
  public void addStat(String key, Supplier<Object> value) {
    stats.put(key, value);
  }

  /** Ends the run with exit status 2, as when output cannot be written. Any thread may call it. */
  public void fail(String cause) {
    if (failures.add(cause)) {
      console.say(cause);
    }
    machine().pause();
  }

  /** Whether a signal or a failure is ending the program. A driver then returns at once. */
  public boolean isInterrupted() {
    return interrupted || hasFailed();
  }

  /** Marks a wait for the host that a pause cannot end, so that Ctrl-C does not wait for it. */
  public void setBlocked(boolean blocked) {
    this.blocked = blocked;
  }

  /** As {@link Machine#run}, but paced, within the user's limits, and never {@code WAITING}. */
  public Stop advance(long untilTick, long untilInstructions) {
    long tick = Math.min(untilTick, tickLimit);
    long instructions = Math.min(untilInstructions, instructionLimit);
    if (pacer != null) {
      return pacer.run(machine()::run, tick, instructions);
    }
    Stop stop = machine().run(tick, instructions);
    while (stop.reason() == Stop.Reason.WAITING) {
      awaitInput(IDLE_WAIT_NANOS);
      stop = machine().run(tick, instructions);
    }
    return stop;
  }

  void setLimits(long ticks, long instructions) {
    tickLimit = ticks;
    instructionLimit = instructions;
  }

  boolean isLive() {
    return live;
  }

  void paceInRealTime() {
    pacer =
        new Pacer(
            machine().scheduler(),
            new Pacer.HostClock() {
              @Override
              public long nanos() {
                return System.nanoTime();
              }

              @Override
              public void nap(long nanos) {
                awaitInput(nanos);
              }
            });
  }

  Stop drive() throws IOException {
    if (driver != null) {
      return driver.drive(this);
    }
    while (true) {
      Stop stop = advance(Long.MAX_VALUE, Long.MAX_VALUE);
      if (isInterrupted() || !ExitStatus.isPause(stop)) {
        return stop;
      }
    }
  }

  List<Consumer<Stop>> stopActions() {
    return stopActions;
  }

  Map<String, Supplier<Object>> stats() {
    return stats;
  }

  void interrupt() {
    interrupted = true;
    machine().pause();
  }

  public boolean isBlocked() {
    return blocked;
  }

  boolean hasFailed() {
    return !failures.isEmpty();
  }

  void close() {
    synchronized (resources) {
      while (!resources.isEmpty()) {
        try {
          resources.pop().close();
        } catch (Exception e) {
          fail(Text.cause(e));
        }
      }
    }
  }

  private void awaitInput(long nanos) {
    try {
      machine().ports().awaitInput(nanos);
    } catch (InterruptedException e) {
      interrupt();
    }
  }
}
