package org.frsim.app.analysis;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Run;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.debug.analysis.AddressCoverage;
import org.frsim.debug.analysis.Coverage;
import org.frsim.debug.analysis.Profiler;
import org.frsim.debug.analysis.StackUse;
import org.frsim.debug.analysis.TaskTimeline;
import org.frsim.debug.analysis.Trace;
import org.frsim.debug.analysis.TraceFilter;
import org.frsim.debug.analysis.Waveforms;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.tasks.Tasks;
import org.frsim.images.Program;
import org.frsim.images.Symbols;
import org.frsim.images.debuginfo.DebugInfo;

/** Attaches the analyses that were asked for to a run's selected board. */
final class Analyses {
  private static final int MAX_PROFILE_INTERVAL = 1_000_000_000;

  private final AnalysisOptions options;
  private final Run run;
  private final Machine machine;
  private final Program program;
  private final DebugInfo info;

  Analyses(AnalysisOptions options, Run run) {
    this.options = options;
    this.run = run;
    machine = run.machine();
    program = run.board().program();
    info = program.debugInfo();
  }

  void attach() {
    List.of(
            options.traceOnly,
            options.traceIn,
            options.traceDevice,
            options.traceRepeats,
            options.traceFrom,
            options.traceUntil)
        .forEach(filter -> requireWith(filter, options.trace, "--trace"));
    requireWith(options.profileEvery, options.profile, "--profile");
    if (options.stackUse.isSet()) {
      attachStackUse();
    }
    if (options.trace.isSet()) {
      TraceFilter filter = new TraceFilters(options, machine, symbols()).read();
      ReportFile file = ReportFile.open(options.trace, run);
      Trace trace = Trace.start(machine, symbols(), filter, !run.hasDriver(), file);
      file.completeOnStop(trace::finish);
    }
    if (options.coverage.isSet()) {
      attachCoverage();
    }
    if (options.drcov.isSet()) {
      ReportFile file = ReportFile.open(options.drcov, run);
      AddressCoverage coverage = new AddressCoverage(machine, program);
      file.completeOnStop(() -> file.write(coverage.drcov()));
    }
    if (options.timeline.isSet()) {
      ReportFile file = ReportFile.open(options.timeline, run);
      file.completeOnStop(new TaskTimeline(machine, tasks(), symbols(), title(), file)::finish);
    }
    if (options.profile.isSet()) {
      attachProfile();
    }
    if (options.vcd.isSet()) {
      ReportFile file = ReportFile.open(options.vcd, run);
      file.completeOnStop(new Waveforms(machine, file)::finish);
    }
    run.onStop(
        stop -> info.problems().forEach(problem -> run.console().say("warning: " + problem)));
  }

  private void attachCoverage() {
    ReportFile file = ReportFile.open(options.coverage, run);
    Coverage coverage = new Coverage(machine, info);
    file.completeOnStop(
        () -> {
          coverage.writeLcov(file);
          if (info.lines().all().isEmpty()) {
            run.console()
                .say("warning: the coverage is empty: it needs an ELF file compiled with -g");
          }
        });
  }

  private void attachProfile() {
    long interval =
        options.profileEvery.isSet()
            ? options.profileEvery.number(1, MAX_PROFILE_INTERVAL)
            : Profiler.ADAPTIVE;
    ReportFile file = ReportFile.open(options.profile, run);
    Profiler profiler = new Profiler(machine, program, symbols(), interval);
    file.completeOnStop(() -> profiler.writeSpeedscope(title(), file));
  }

  private String title() {
    return program.images().isEmpty() ? run.board().name() : program.images().get(0).name();
  }

  /** Only the reports that name code ask for these, as a stripped image must be analysed. */
  private Symbols symbols() {
    return CodeMap.symbolsOf(program);
  }

  private Tasks tasks() {
    return Tasks.of(machine, program);
  }

  private void attachStackUse() {
    StackUse use = new StackUse(machine, symbols(), tasks());
    run.addStat(
        "stack_bytes",
        () -> use.depths().stream().mapToLong(StackUse.Depth::bytes).max().orElse(0));
    run.onStop(
        stop -> {
          if (use.depths().isEmpty()) {
            run.console().say("no stack was used");
          }
          use.depths().forEach(depth -> run.console().say(describe(depth)));
        });
  }

  private static String describe(StackUse.Depth depth) {
    return "the stack below "
        + Hex.word(depth.top())
        + " reached "
        + depth.bytes()
        + " bytes"
        + (depth.calls().isEmpty() ? "" : ", in " + String.join(" < ", depth.calls()))
        + (depth.task().isEmpty() ? "" : "; " + depth.task());
  }

  private static void requireWith(Option option, Option needed, String neededName) {
    if (option.isSet() && !needed.isSet()) {
      throw option.wrong("it needs " + neededName + " FILE");
    }
  }
}
