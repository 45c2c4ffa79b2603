package org.frsim.app.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.emulation.EntryPoint;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.probe.Polls;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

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
  private final VerdictOptions verdictOptions = new VerdictOptions();
  private final Option select =
      Option.value(
          "--select",
          "NAME",
          "Of several boards, the one that images, limits, UARTs, analyses and debuggers apply to. Default: the first.");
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
    options.add(select);
    options.addAll(limits.options());
    options.addAll(verdictOptions.options());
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
    if (select.isSet()) {
      setup.builder().select(select.text());
    }
    Emulation emulation = setup.builder().buildWithoutWriting();
    try {
      Run run = new Run(setup, emulation, console);
      if (setup.needsImage() && !run.board().hasFirmware()) {
        throw new UsageException("no IMAGE to run: name one, or try 'frsim demo'");
      }
      return run;
    } catch (UsageException e) {
      emulation.close();
      throw e;
    }
  }

  private int execute(Run run) throws IOException {
    Interruption interruption = Interruption.watch(run);
    try {
      attach(run);
      OutputVerdict verdict =
          verdictOptions.isSet() ? new OutputVerdict(run, verdictOptions) : null;
      long start = System.nanoTime();
      long instructionsBefore = run.machine().cpu().instructions;
      StopEvent stop = run.drive();
      long hostNanos = System.nanoTime() - start;
      finish(run, verdict == null ? stop : verdict.adjust(stop));
      int status = verdict == null ? ExitStatus.of(stop) : verdict.judge(ExitStatus.of(stop));
      if (stats.isSet()) {
        printStats(run, run.machine().cpu().instructions - instructionsBefore, hostNanos);
      }
      if (run.hasFailed()) {
        return ExitStatus.USAGE_ERROR;
      }
      return run.isInterrupted() ? ExitStatus.INTERRUPTED : status;
    } finally {
      run.close();
      interruption.runFinished();
    }
  }

  private void attach(Run run) throws IOException {
    run.onClose(run.emulation());
    run.emulation().limit(RunLimits.ofNanos(run.board(), limits.nanos(), limits.instructions()));
    Pace chosen = pace.choice(Pace.MAX);
    for (EmulatedBoard board : run.boards()) {
      reportLoading(board);
    }
    RuleWarnings.attach(run);
    for (Feature feature : features) {
      feature.attach(run);
    }
    // Last, as an output that cannot be opened still refuses the call.
    run.onStart(() -> EmulationBuilder.commitFiles(run.emulation()));
    if (pace.isSet() ? chosen == Pace.REALTIME : run.isLive()) {
      run.emulation().paceInRealTime();
    }
  }

  private void reportLoading(EmulatedBoard board) {
    for (String warning : board.loadWarnings()) {
      console.say("warning: " + warning);
    }
    EntryPoint entry = board.entryPoint();
    if (entry != null && !entry.forced() && board.machine().cpu().instructions == 0) {
      console.say(
          "the chip's usual entry is blank, so the run starts at the image's entry, "
              + board.place(entry.address()));
    }
  }

  private void finish(Run run, StopEvent stop) {
    if (stop.reason() != Stop.Reason.EXITED && !stop.isPause()) {
      console.say(stop.describe() + UnknownHardwareReport.polling(run, stop));
    } else if (stop.isPause() && run.isInterrupted() && !run.hasFailed()) {
      Polls.describe(stop.board()).ifPresent(poll -> console.say("the firmware was " + poll));
    }
    for (Consumer<StopEvent> action : run.stopActions()) {
      try {
        action.accept(stop);
      } catch (UsageException | UncheckedIOException e) {
        run.fail(Text.cause(e));
      }
    }
    run.summaryActions().forEach(Runnable::run);
    for (EmulatedBoard board : run.boards()) {
      if (board.machine().rules().hasUnknownAccesses()) {
        UnknownHardwareReport.printTable(run, board);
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
