package org.frsim.app.analysis;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;

/** The options for traces, coverage, profiles, waveforms, timelines and stack use. */
public final class AnalysisOptions implements Feature {
  final Option trace =
      Option.output("--trace", "List instructions, device accesses and interrupts; - is stderr.");
  final Option traceOnly =
      Option.value("--trace-only", "KIND,...", "Trace only instructions, devices or interrupts.");
  final Option traceIn =
      Option.value(
          "--trace-in", "PLACE,...", "Trace only in these functions, or ranges START-END.");
  final Option traceDevice =
      Option.value(
          "--trace-device",
          "NAME,...",
          "Trace only these devices, registers, addresses or ranges START-END.");
  final Option traceRepeats =
      Option.flag("--trace-repeats", "List every iteration of a loop, instead of counting them.");
  final Option traceFrom = Option.value("--trace-from", "TIME", "Trace from this board time.");
  final Option traceUntil = Option.value("--trace-until", "TIME", "Trace until this board time.");
  final Option coverage =
      Option.output("--coverage", "Write line, function and branch coverage as LCOV.");
  final Option drcov = Option.output("--drcov", "Write coverage by address, as drcov.");
  final Option profile =
      Option.output("--profile", "Write a profile in board cycles, for speedscope.");
  final Option profileEvery =
      Option.value("--profile-every", "CYCLES", "The profile's sampling interval; 1 is exact.");
  final Option vcd = Option.output("--vcd", "Write pins and interrupt requests as VCD.");
  final Option timeline =
      Option.output("--timeline", "Write tasks and interrupts as Trace Events, for Perfetto.");
  final Option stackUse = Option.flag("--stack-use", "Report how deep each stack got.");

  @Override
  public List<Option> options() {
    return List.of(
        trace,
        traceOnly,
        traceIn,
        traceDevice,
        traceRepeats,
        traceFrom,
        traceUntil,
        coverage,
        drcov,
        profile,
        profileEvery,
        vcd,
        timeline,
        stackUse);
  }

  @Override
  public void attach(Run run) {
    for (Option option : options()) {
      if (option.isSet()) {
        new Analyses(this, run).attach();
        return;
      }
    }
  }
}
