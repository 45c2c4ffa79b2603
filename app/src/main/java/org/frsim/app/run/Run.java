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
import org.frsim.app.cli.Console;
import org.frsim.core.Machine;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.StopEvent;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** The emulation of one call of the program, and the hooks by which features join in. */
public final class Run {
  private final Setup setup;
  private final Emulation emulation;
  private final EmulatedBoard board;
  private final Console console;
  private final List<Consumer<StopEvent>> stopActions = new ArrayList<>();
  private final List<StartAction> startActions = new ArrayList<>();
  private final List<Runnable> summaryActions = new ArrayList<>();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final Map<String, Supplier<Object>> stats = new LinkedHashMap<>();
  private final Set<String> failures = Collections.synchronizedSet(new HashSet<>());
  private @Nullable Driver driver;
  private EmulatedBoard mainBoard;
  private boolean live;
  private boolean saved;
  private boolean stdinTaken;
  private volatile boolean interrupted;
  private volatile boolean blocked;

  Run(Setup setup, Emulation emulation, Console console) {
    this.setup = setup;
    this.emulation = emulation;
    board = setup.builder().selectedIn(emulation);
    mainBoard = board;
    this.console = console;
  }

  public Setup setup() {
    return setup;
  }

  public Emulation emulation() {
    return emulation;
  }

  /** More than one if the board file describes several. */
  public List<EmulatedBoard> boards() {
    return emulation.boards();
  }

  /** The board that the options apply to: the one that {@code --select} names, or the first. */
  public EmulatedBoard board() {
    return board;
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

  /** Makes the run end when this board stops, rather than the selected one. */
  public void setMainBoard(EmulatedBoard main) {
    mainBoard = main;
  }

  public EmulatedBoard mainBoard() {
    return mainBoard;
  }

  /** Says that the run ends with a snapshot, from which it can be continued. */
  public void markSaved() {
    saved = true;
  }

  public boolean isSaved() {
    return saved;
  }

  /** Something that touches the user's files. */
  @FunctionalInterface
  public interface StartAction {
    void run() throws IOException;
  }

  /** Runs once the whole call has been accepted. No output may be made or emptied before that. */
  public void onStart(StartAction action) {
    startActions.add(action);
  }

  /** Runs after every action of {@link #onStop}, for a summary of the run. */
  public void onSummary(Runnable action) {
    summaryActions.add(action);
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
  public void onStop(Consumer<StopEvent> action) {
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
    emulation.pause();
  }

  /** Whether a signal or a failure is ending the program. A driver then returns at once. */
  public boolean isInterrupted() {
    return interrupted || hasFailed() || Thread.currentThread().isInterrupted();
  }

  /** Marks a wait for the host that a pause cannot end, so that Ctrl-C does not wait for it. */
  public void setBlocked(boolean blocked) {
    this.blocked = blocked;
  }

  boolean isLive() {
    return live;
  }

  StopEvent drive() throws IOException {
    for (StartAction action : startActions) {
      action.run();
    }
    if (driver != null) {
      return driver.drive();
    }
    while (true) {
      StopEvent event = emulation.run(RunLimits.none(mainBoard));
      if (isInterrupted() || !event.isPause()) {
        return event;
      }
    }
  }

  List<Runnable> summaryActions() {
    return summaryActions;
  }

  List<Consumer<StopEvent>> stopActions() {
    return stopActions;
  }

  Map<String, Supplier<Object>> stats() {
    return stats;
  }

  void interrupt() {
    interrupted = true;
    emulation.pause();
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
}
