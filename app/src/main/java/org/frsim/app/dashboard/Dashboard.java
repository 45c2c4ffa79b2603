package org.frsim.app.dashboard;

import java.io.IOException;
import java.net.BindException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.frsim.app.debug.Debuggers;
import org.frsim.app.run.Run;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.Edit;
import org.frsim.images.Image;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * The server's routes for a run. Each is about the request's {@code board}, or else the one that
 * the debugger has selected. Its methods run on the server's threads.
 */
final class Dashboard {
  private static final int MAX_TYPED = 4096;
  private static final int MAX_UPLOAD = 128 << 20;
  private static final String AT_FIRST_INSTRUCTION = "Paused at the first instruction";
  private static final String AT_SAVED_MOMENT = "Paused at the saved moment";

  /** The server paces the polling, as a browser throttles the timers of a hidden tab. */
  private static final long STATE_INTERVAL_MILLIS = 80;

  /** The answer to a command. {@code notice} is for the user, and is usually empty. */
  private record Outcome(String notice) {}

  private final Run run;
  private final Debugger debugger;
  private final List<BoardView> boards;
  private final OpenPages pages;
  private final Controls controls;
  private final Loader loader;

  /** Counts the changes to the past, after which a page must fetch the logs afresh. */
  private long revision;

  private Dashboard(Run run) {
    this.run = run;
    debugger = Debuggers.of(run);
    boards =
        debugger.boards().stream()
            .map(each -> BoardView.attach(run.boards().get(each.index()), each))
            .toList();
    pages = new OpenPages(this::releaseButtonsOf);
    run.onClose(pages);
    controls = new Controls(run, debugger, pages::anyRecently);
    loader = new Loader(run.emulation(), boards, debugger);
    debugger.onFutureDropped(this::dropFuture);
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
    Dashboard dashboard = new Dashboard(run);
    dashboard.routeQueries(server);
    dashboard.routeCommands(server);
    server.start();
    run.console().say("the dashboard is at " + server.url());
  }

  private void routeQueries(WebServer server) {
    server.get("state", this::state);
    server.get("code", request -> look(request, CodeView::new).withSource(debugger.sources()));
    server.get(
        "variables",
        request -> look(request, (board, query) -> new VariablesView(board, query).list()));
    server.get(
        "value",
        request -> look(request, (board, query) -> new VariablesView(board, query).value()));
    server.get("memory", request -> look(request, DataView::memory));
    server.get(
        "device",
        request ->
            look(request, (board, query) -> DataView.device(board.machine(), query.text("name"))));
    server.get("timeline", request -> look(request, Timeline::of));
    server.get(
        "capture",
        request -> EthernetLog.toPcap(look(request, (board, query) -> board.frames().all())));
    server.get(
        "snapshot",
        request ->
            new WebServer.Download(
                "board.snapshot", ByteBuffer.wrap(controls.look(loader::savedSnapshot).encode())));
  }

  private void routeCommands(WebServer server) {
    server.post(
        "move", request -> controls.start(boardOf(request), Move.named(request.text("how"))));
    server.post("seek", this::seek);
    server.post(
        "type",
        request ->
            boardOf(request).terminals().type(request.text("uart"), request.body(MAX_TYPED)));
    server.post("button", this::holdButton);
    server.post("leave", request -> pages.closed(request.text("page")));
    server.post("reset", this::reset);
    server.post(
        "save",
        request ->
            controls.whileHalted(
                () -> {
                  loader.save();
                  return true;
                }));
    server.postWithAnswer(
        "break",
        request ->
            new Outcome(
                controls.whileHalted(
                    () -> new BreakpointsView(boardOf(request)).toggle(request.text("place")))));
    server.postWithAnswer(
        "restore",
        request ->
            new Outcome(
                controls.pauseAfter(boardOf(request), AT_SAVED_MOMENT, loader::restoreSaved)));
    server.postWithAnswer("load", this::load);
  }

  private BoardView boardOf(Request request) {
    String name = request.has("board") ? request.text("board") : debugger.selected().name();
    return boards.stream()
        .filter(board -> board.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new UsageException("There is no board named " + Text.quoted(name) + "."));
  }

  private <T> T look(Request request, BiFunction<BoardView, Request, T> view) {
    return controls.look(() -> view.apply(boardOf(request), request));
  }

  private void seek(Request request) {
    BoardView board = boardOf(request);
    long nanos = request.number("nanos");
    if (nanos < controls.look(board::earliestNanos)) {
      throw new UsageException("The board cannot go back that far: its history begins later.");
    }
    long time = Math.min(nanos, controls.look(board::latestNanos));
    controls.start(
        board,
        request.has("address")
            ? Move.toInstruction(time, (int) request.number("address"))
            : Move.toTime(time));
  }

  private void holdButton(Request request) {
    pages.seen(request.text("page"));
    look(
        request,
        (board, query) -> {
          board.buttons().hold(query.text("name"), query.text("page"), query.number("down") != 0);
          return true;
        });
  }

  private void releaseButtonsOf(String page) {
    var unused =
        debugger
            .inbox()
            .submit(
                () -> {
                  boards.forEach(board -> board.buttons().releaseAllOf(page));
                  return true;
                });
  }

  private void reset(Request request) {
    controls.pauseAfter(
        boardOf(request),
        AT_FIRST_INSTRUCTION,
        () -> {
          debugger.edit(Edit.reset());
          return true;
        });
  }

  private Outcome load(Request request) throws IOException {
    BoardView board = boardOf(request);
    byte[] content = request.body(MAX_UPLOAD);
    Supplier<String> job = loader.prepare(board, request.text("name"), content);
    return new Outcome(
        controls.pauseAfter(
            board, Loader.isSnapshot(content) ? AT_SAVED_MOMENT : AT_FIRST_INSTRUCTION, job));
  }

  /** For the emulation's thread. */
  private void dropFuture() {
    revision++;
    for (BoardView board : boards) {
      board.logs().forEach(BoardLog::dropFuture);
      board.buttons().readBack(/* includeUntouched= */ false);
    }
  }

  private Map<String, Object> state(Request request) throws InterruptedException {
    pages.seen(request.text("page"));
    Thread.sleep(STATE_INTERVAL_MILLIS);
    Map<String, Object> state = new LinkedHashMap<>();
    EventLog.Batch<EthernetLog.Entry> frames =
        look(
            request,
            (board, query) -> {
              describe(board, state);
              boolean current = !query.has("revision") || query.number("revision") == revision;
              state.put("terminals", board.terminals().outputFor(query));
              state.put("edges", board.signals().edgesSince(query.number("edges")));
              state.put("warnings", board.warnings().since(current ? query.number("warnings") : 0));
              return board.frames().since(current ? query.number("frames") : 0);
            });
    state.put("frames", frames.map(EthernetLog::describe));
    return state;
  }

  /** For the emulation's thread. The page's types.js lists the keys. */
  private void describe(BoardView board, Map<String, Object> state) {
    List<BoardPicture> pictures = run.boards().stream().map(BoardPicture::of).toList();
    state.put("board", board.name());
    state.put("boards", pictures);
    state.put("hasFirmware", board.board().hasFirmware());
    state.put("images", board.board().program().images().stream().map(Image::name).toList());
    state.put("loads", loader.loads());
    state.put("revision", revision);
    state.put("hasSaved", loader.hasSaved());
    state.put("lineMode", run.setup().presets().lineMode());
    state.put("status", controls.status());
    state.put("nanos", board.nowNanos());
    state.put("earliestNanos", board.earliestNanos());
    state.put("latestNanos", board.latestNanos());
    state.put("instructions", board.machine().cpu().instructions);
    state.put("hertz", board.machine().cpuClock().hertz());
    state.put("registers", DataView.registers(board.machine()));
    state.put("devices", DataView.deviceNames(board.machine()));
    state.put("breakpoints", new BreakpointsView(board).marks());
    state.put("leds", pictures.get(board.debugged().index()).leds());
    state.put("buttons", board.buttons().states(board.isInThePast()));
    state.put("lanes", board.signals().levels());
  }
}
