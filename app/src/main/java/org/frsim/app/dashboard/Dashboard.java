package org.frsim.app.dashboard;

import java.io.IOException;
import java.net.BindException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.frsim.app.debug.Debuggers;
import org.frsim.app.run.Run;
import org.frsim.core.Machine;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.Edit;
import org.frsim.images.Image;

/** Joins the server's routes to a run. */
final class Dashboard {
  private static final int MAX_TYPED = 4096;
  private static final int MAX_UPLOAD = 128 << 20;

  /** The page asks again at once. Its own timers would be throttled in a hidden tab. */
  private static final long STATE_INTERVAL_MILLIS = 80;

  private final Run run;
  private final Debugger debugger;
  private final Controls controls;
  private final Panel panel;
  private final Traffic traffic;
  private final Activity activity;
  private final CodeView code;
  private final Loader loader;

  private Dashboard(Run run) {
    this.run = run;
    debugger = Debuggers.of(run);
    controls = new Controls(run, debugger);
    panel = new Panel(run.board());
    traffic = new Traffic(run.board());
    activity = new Activity(run.board());
    code = new CodeView(debugger);
    loader = new Loader(run.emulation(), run.board(), debugger);
  }

  static void open(Run run, int port, boolean anyPortWillDo) throws IOException {
    WebServer server;
    try {
      server = new WebServer(port);
    } catch (BindException taken) {
      if (!anyPortWillDo) {
        throw taken;
      }
      server = new WebServer(0);
    }
    run.onClose(server);
    run.markLive();
    new Dashboard(run).route(server);
    server.start();
    run.console().say("the dashboard is at " + server.url());
  }

  private void route(WebServer server) {
    server.get("state", this::state);
    server.get(
        "code", request -> code.withSource(controls.look(() -> code.at(request.text("place")))));
    server.get(
        "memory", request -> controls.look(() -> Views.memory(debugger, request.text("place"))));
    server.get(
        "device",
        request -> controls.look(() -> Views.device(run.machine(), request.text("name"))));
    server.get("capture", request -> Traffic.toPcap(controls.look(traffic::all)));
    server.get(
        "snapshot",
        request ->
            new WebServer.Download(
                "board.snapshot", ByteBuffer.wrap(controls.look(loader::saved).encode())));

    server.post("move", request -> controls.move(request.text("how")));
    server.post("type", request -> panel.type(request.text("uart"), request.body(MAX_TYPED)));
    server.post(
        "button", request -> panel.press(request.text("name"), request.number("down") != 0));
    server.post(
        "break",
        request -> controls.whileHalted(() -> code.toggleBreakpoint(request.text("place"))));
    server.post("reset", request -> controls.restart(() -> debugger.edit(Edit.reset())));
    server.post("save", request -> controls.whileHalted(loader::save));
    server.post("restore", request -> controls.replace(loader::restoreSaved));
    server.post("load", this::load);
  }

  private void load(Request request) throws IOException {
    controls.restart(loader.prepare(request.text("name"), request.body(MAX_UPLOAD)));
  }

  private Map<String, Object> state(Request request) throws InterruptedException {
    Thread.sleep(STATE_INTERVAL_MILLIS);
    controls.pageSeen();
    Map<String, Object> state = new LinkedHashMap<>();
    Feed.News<Traffic.Frame> frames =
        controls.look(
            () -> {
              Machine machine = run.machine();
              state.put("board", run.board().name());
              state.put(
                  "images", run.board().program().images().stream().map(Image::name).toList());
              state.put("loads", loader.loads());
              state.put("hasSaved", loader.hasSaved());
              state.put("status", controls.status());
              state.put("nanos", machine.scheduler().nowNanos());
              state.put("instructions", machine.cpu().instructions);
              state.put("hertz", machine.cpuClock().hertz());
              state.put("registers", Views.registers(machine));
              state.put("devices", Views.deviceNames(machine));
              state.put("breakpoints", code.breakpoints());
              state.put("leds", panel.leds());
              state.put("buttons", panel.buttons());
              state.put("terminals", panel.terminals(request));
              state.put("lanes", activity.lanes());
              state.put("edges", activity.edgesSince(request.number("edges")));
              state.put("warnings", activity.warningsSince(request.number("warnings")));
              return traffic.since(request.number("frames"));
            });
    state.put("frames", frames.map(Traffic::describe));
    return state;
  }
}
