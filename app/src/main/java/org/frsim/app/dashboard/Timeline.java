package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.frsim.app.dashboard.SignalLog.Edge;
import org.frsim.debug.tasks.TaskSwitch;
import org.frsim.debug.tasks.Tasks;

/** A window of board time, with a lane for each task, interrupt request and pin. */
final class Timeline {
  private static final int MAX_COLUMNS = 4096;
  private static final int MAX_TASK_LANES = 64;

  /**
   * One row of the picture. Nothing is known of it outside {@code from} and {@code to}.
   *
   * @param kind "task", "irq" or "pin"
   * @param high its level at {@code from}; for a task, whether it is running
   * @param changes the times at which the level turns over
   */
  record Lane(String name, String kind, long from, long to, boolean high, List<Long> changes) {}

  /** The lanes, with the board's time and its furthest time when they were taken. */
  record Picture(long nanos, long latestNanos, List<Lane> lanes) {}

  private final long from;
  private final long to;
  private final long nanosPerColumn;

  private Timeline(long from, long to, long columns) {
    this.from = from;
    this.to = to;
    nanosPerColumn = Math.max(1, (to - from) / Math.max(1, Math.min(columns, MAX_COLUMNS)));
  }

  /**
   * The request gives the window's {@code span} and its width in {@code columns} of pixels, which
   * bounds the size of a lane. Without a {@code to}, it ends at the latest time. The page cannot
   * name that time itself: a fast signal's edges are forgotten before its request arrives.
   */
  static Picture of(BoardView board, Request request) {
    long span = request.number("span");
    long to = Math.max(span, request.has("to") ? request.number("to") : board.latestNanos());
    List<Lane> lanes = new Timeline(to - span, to, request.number("columns")).lanesOf(board);
    return new Picture(board.nowNanos(), board.latestNanos(), lanes);
  }

  private List<Lane> lanesOf(BoardView board) {
    List<Lane> lanes = taskLanes(board);
    for (SignalLog.Trace trace : board.signals().traces()) {
      lanes.add(
          lane(
              trace.name(),
              trace.isPin() ? "pin" : "irq",
              trace.knownFrom(),
              board.latestNanos(),
              trace.edges()));
    }
    return lanes;
  }

  private List<Lane> taskLanes(BoardView board) {
    Tasks tasks = board.debugged().tasks();
    List<TaskSwitch> switches = tasks.switches(SignalLog.KEPT_EDGES);
    Map<Integer, List<Edge>> edges = new TreeMap<>();
    Map<Integer, String> names = new HashMap<>();
    for (TaskSwitch change : switches) {
      edges
          .computeIfAbsent(change.from(), task -> new ArrayList<>())
          .add(new Edge(change.nanos(), "", false));
      edges
          .computeIfAbsent(change.to(), task -> new ArrayList<>())
          .add(new Edge(change.nanos(), "", true));
      names.put(change.to(), change.toName());
    }
    if (names.size() < edges.size()) {
      tasks.list().forEach(task -> names.putIfAbsent(task.number(), task.name()));
    }
    List<Lane> lanes = new ArrayList<>();
    for (int task : edges.keySet().stream().limit(MAX_TASK_LANES).toList()) {
      long first = switches.get(0).nanos();
      long knownFrom =
          switches.size() == SignalLog.KEPT_EDGES ? first : Math.min(first, board.earliestNanos());
      String name = names.containsKey(task) ? Tasks.label(task, names.get(task)) : "task " + task;
      lanes.add(
          lane(name, "task", knownFrom, board.nowNanos(), edges.getOrDefault(task, List.of())));
    }
    return lanes;
  }

  private Lane lane(String name, String kind, long knownFrom, long knownTo, List<Edge> edges) {
    long start = Math.max(from, knownFrom);
    long end = Math.min(to, knownTo);
    boolean startsHigh = !edges.get(0).high();
    boolean high = startsHigh;
    List<Long> changes = new ArrayList<>();
    for (Edge edge : edges) {
      if (edge.nanos() > end) {
        break;
      }
      if (edge.nanos() < start) {
        startsHigh = edge.high();
      } else if (edge.high() != high) {
        addChange(changes, edge.nanos());
      }
      high = edge.high();
    }
    return new Lane(name, kind, start, end, startsHigh, changes);
  }

  /**
   * Two changes that share a pixel with the two before them are left out, which keeps the level.
   */
  private void addChange(List<Long> changes, long nanos) {
    int size = changes.size();
    if (size >= 3 && changes.get(size - 3) / nanosPerColumn == nanos / nanosPerColumn) {
      changes.remove(size - 1);
    } else {
      changes.add(nanos);
    }
  }
}
