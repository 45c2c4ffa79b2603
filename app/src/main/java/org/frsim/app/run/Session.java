package org.frsim.app.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.api.Board;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.core.Machine;
import org.frsim.core.Stop;

/** Takes a run from its options to its exit status. */
public final class Session {
  private enum Pace {
    REALTIME,
    MAX
  }

  private final Console console;
  private final List<Feature> features;
  private final BoardOptions boardOptions = new BoardOptions();
  private final Limits limits = new Limits();
  private final Option pace =
      Option.value(
          "--pace",
          "realtime|max",
          "Default: realtime when a terminal's input, a live network or the dashboard is attached.");
  private final Option stats =
      Option.flag("--stats", "End stderr with a line that starts instructions=N cycles=N.");

  /** Features are configured and attached in the order given. */
  public Session(Console console, List<Feature> features) {
    this.console = console;
    this.features = features;
  }

  public List<Option> options() {
    List<Option> options = new ArrayList<>(boardOptions.options());
    options.addAll(limits.options());
    options.add(pace);
    options.add(stats);
    for (Feature feature : features) {
      options.addAll(feature.options());
    }
    return options;
  }

  public int execute(Setup setup) {
    try {
      return execute(build(setup));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Run build(Setup setup) throws IOException {
    boardOptions.applyTo(setup.builder());
    for (Feature feature : features) {
      feature.configure(setup);
    }
    List<Target> targets = new ArrayList<>();
    for (Board board : setup.builder().buildAll()) {
      targets.add(SimulatedBoard.takeOver(board));
    }
    if (setup.needsImage() && !targets.get(0).hasFirmware()) {
      throw new FrsimException("no IMAGE to run: name one, or try 'frsim demo'");
    }
    return new Run(setup, targets, console);
  }

  private int execute(Run run) throws IOException {
    Interruption interruption = Interruption.watch(run);
    try {
      attach(run);
      long start = System.nanoTime();
      long instructionsBefore = run.machine().cpu().instructions;
      Stop stop = run.drive();
      long hostNanos = System.nanoTime() - start;
      finish(run, stop);
      if (stats.isSet()) {
        printStats(run, run.machine().cpu().instructions - instructionsBefore, hostNanos);
      }
      if (run.hasFailed()) {
        return ExitStatus.WRONG_CALL;
      }
      return run.isInterrupted() ? ExitStatus.INTERRUPTED : ExitStatus.of(stop);
    } finally {
      run.close();
      interruption.runFinished();
    }
  }

  private void attach(Run run) throws IOException {
    for (Target board : run.boards()) {
      run.onClose(board);
    }
    long nanos = limits.nanos();
    run.setLimits(
        nanos == Long.MAX_VALUE ? nanos : run.machine().scheduler().toTicks(nanos),
        limits.instructions());
    Pace chosen = pace.choice(Pace.MAX);
    RuleWarnings.attach(run);
    for (Feature feature : features) {
      feature.attach(run);
    }
    if (pace.isSet() ? chosen == Pace.REALTIME : run.isLive()) {
      run.paceInRealTime();
    }
  }

  private void finish(Run run, Stop stop) {
    if (stop.reason() != Stop.Reason.EXITED && !ExitStatus.isPause(stop)) {
      console.say(run.board().describe(stop));
    }
    for (Consumer<Stop> action : run.stopActions()) {
      try {
        action.accept(stop);
      } catch (FrsimException | UncheckedIOException e) {
        run.fail(Text.cause(e));
      }
    }
    RuleWarnings.summarize(run);
    run.close();
  }

  private void printStats(Run run, long instructionsRun, long hostNanos) {
    Machine machine = run.machine();
    StringBuilder line = new StringBuilder();
    line.append("instructions=").append(machine.cpu().instructions);
    line.append(" cycles=").append(machine.cpu().cycles);
    line.append(" board_ns=").append(machine.scheduler().nowNanos());
    line.append(" host_ms=").append(hostNanos / 1_000_000);
    line.append(" mips=")
        .append(Math.round(1e3 * (double) instructionsRun / (double) Math.max(1, hostNanos)));
    for (Map.Entry<String, Supplier<Object>> stat : run.stats().entrySet()) {
      line.append(' ').append(stat.getKey()).append('=').append(stat.getValue().get());
    }
    console.printToErr(line.toString());
  }
}
