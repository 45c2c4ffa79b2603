package org.frsim.app.debug;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;
import org.frsim.debug.Debugger;
import org.jspecify.annotations.Nullable;

/** The options for debuggers, snapshots and recordings. */
public final class DebugOptions implements Feature {
  private final Option gdb =
      Option.value("--gdb", "PORT", "Wait, paused, for a client of GDB's remote protocol.");
  private final Option dap =
      Option.value("--dap", "PORT", "Wait, paused, for an editor (Debug Adapter Protocol).");
  private final Option save = Option.output("--save", "Write a snapshot when the run stops.");
  private final Option restore =
      Option.value("--restore", "FILE", "Start from a snapshot. No IMAGE is needed.").reading();
  private final Option record =
      Option.output("--record", "Write the run, with all its input, for --replay.");
  private final Option replay =
      Option.value("--replay", "FILE", "Repeat a recorded run exactly. No IMAGE is needed.")
          .reading();

  private final Option stopOnError =
      Option.flag("--stop-on-error", "End with status 2 at the first command that fails.");
  private final boolean monitor;
  private @Nullable Consumer<Debugger> editor;
  private @Nullable Replayer playback;

  /** With {@code monitor}, the board runs under the commands on standard input. */
  public DebugOptions(boolean monitor) {
    this.monitor = monitor;
  }

  /** For a run that an editor has launched. It drives the run, so there are no debug servers. */
  public static DebugOptions underEditor(Consumer<Debugger> editor) {
    DebugOptions options = new DebugOptions(false);
    options.editor = editor;
    return options;
  }

  @Override
  public List<Option> options() {
    List<Option> options = new ArrayList<>(List.of(gdb, dap, save, restore, record, replay));
    if (monitor) {
      options.add(stopOnError);
    } else if (editor != null) {
      options.removeAll(List.of(gdb, dap));
    }
    return options;
  }

  @Override
  public void configure(Setup setup) throws IOException {
    refuseBoth(gdb, dap, "--dap");
    refuseBoth(restore, replay, "--replay");
    refuseBoth(record, replay, "--replay");
    if (gdb.isSet()) {
      // The client can load the firmware.
      setup.allowNoImage();
    }
    if (restore.isSet()) {
      SavedRuns.restore(setup, restore.path());
    } else if (replay.isSet()) {
      playback = new Replayer(setup, replay.path());
    }
  }

  @Override
  public void attach(Run run) throws IOException {
    CrashReports.attach(run);
    if (save.isSet()) {
      SavedRuns.saveAtStop(run, save.path());
    }
    if (record.isSet()) {
      new Recorder(run, record.path()).start();
    } else if (playback != null) {
      playback.start(run);
    }
    if (gdb.isSet() || dap.isSet()) {
      Servers.listen(run, gdb.isSet() ? gdb : dap, gdb.isSet());
    } else if (editor != null) {
      Servers.handToEditor(run, editor);
    } else if (monitor) {
      MonitorDriver.install(run, stopOnError.isSet());
    }
  }

  private static void refuseBoth(Option first, Option second, String secondName) {
    if (first.isSet() && second.isSet()) {
      throw first.wrong("it cannot be used with " + secondName);
    }
  }
}
