package org.frsim.api.internal.net;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.frsim.api.internal.Target;
import org.frsim.core.Stop;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/**
 * Keeps boards and their network in one time.
 *
 * <p>Whichever board the user runs is the leader, and the others are run from its alarm. All that a
 * board sends takes {@link #latency} to leave it, so within such a span no board can affect
 * another, and they may run one after the other. Where the spans fall changes nothing.
 */
final class LockStep {
  private static final long LONE_LATENCY = 10_000;
  private static final long SHARED_LATENCY = 100_000;

  /** How far idle boards may fall behind the leader. */
  private static final long MAX_LAG = NetScheduler.MILLISECOND;

  /** Boards that send in the same nanosecond are taken in their order. */
  private record Departure(long due, int board, long number, Runnable arrival) {}

  private record Interruption(Target board, Stop stop) {}

  private final List<Station> stations = new ArrayList<>();
  private final Queue<Departure> departures =
      new PriorityQueue<>(
          Comparator.comparingLong(Departure::due)
              .thenComparingInt(Departure::board)
              .thenComparingLong(Departure::number));
  private final NetScheduler timeline = new NetScheduler(() -> stations.forEach(Station::wake));
  private final BooleanSupplier hostMaySend;
  private final long latency;
  private @Nullable Interruption interruption;
  private boolean catchingUp;
  private long departed;

  LockStep(List<Target> boards, BooleanSupplier hostMaySend) {
    this.hostMaySend = hostMaySend;
    latency = boards.size() == 1 ? LONE_LATENCY : SHARED_LATENCY;
    boards.forEach(board -> timeline.advanceTo(board.machine().scheduler().nowNanos()));
    boards.forEach(board -> stations.add(new Station(this, board, timeline.now())));
  }

  NetScheduler timeline() {
    return timeline;
  }

  List<Station> stations() {
    return stations;
  }

  /** Between runs: brings everything level with the foremost board. */
  void level() {
    interruption = null;
    catchUp(null, stations.stream().mapToLong(Station::now).max().orElseThrow());
  }

  /** Runs every board up to a time. Returns why one stopped, unless by a clean exit. */
  Optional<String> runTo(long time) {
    interruption = null;
    for (Station leader : stations) {
      note(leader, leader.runTo(time));
      if (!leader.hasExited()) {
        break;
      }
    }
    if (interruption == null) {
      catchUp(null, time);
    }
    return Optional.ofNullable(interruption).map(first -> first.stop.message());
  }

  /** At the end of a run: lets what the boards have sent arrive. */
  void drain() {
    departures.stream().mapToLong(Departure::due).max().ifPresent(this::advanceNetwork);
  }

  void depart(Station from, Runnable arrival) {
    departures.add(
        new Departure(from.now() + latency, stations.indexOf(from), departed++, arrival));
    if (!catchingUp) {
      from.setAlarm(horizon(from));
    }
  }

  /** A running board looks at the network. If nothing here is running it, it is the leader. */
  void attend(Station station) {
    if (catchingUp) {
      station.setAlarm(NetScheduler.NEVER);
      return;
    }
    interruption = null;
    catchUp(station, station.now());
    station.setAlarm(horizon(station));
    if (interruption != null) {
      station.board.stopFor(interruption.board, interruption.stop);
    }
  }

  /** Whether nothing will ever reach this board unless it sends first. A follower cannot know. */
  boolean isSilentForGood(Station station) {
    return (stations.size() == 1 || !catchingUp)
        && nextInNetwork() == NetScheduler.NEVER
        && !hostMaySend.getAsBoolean()
        && followersQuietUntil(station) == NetScheduler.NEVER;
  }

  private void catchUp(@Nullable Station leader, long time) {
    catchingUp = true;
    try {
      do {
        long quiet =
            stations.size() == 1 ? time : Math.min(followersQuietUntil(leader), nextInNetwork());
        long end = quiet >= time ? time : Math.min(time, endOfSpanFrom(quiet));
        advanceNetwork(end);
        for (Station station : stations) {
          if (station != leader) {
            note(station, station.runTo(end));
          }
        }
      } while (timeline.now() < time && interruption == null);
    } finally {
      catchingUp = false;
    }
  }

  /** Keeps the first stop. To the other boards, an exit with a status is a crash. */
  private void note(Station station, @Nullable Stop stop) {
    if (stop != null && interruption == null) {
      Stop.Reason reason =
          stop.reason() == Stop.Reason.EXITED ? Stop.Reason.CRASHED : stop.reason();
      Target board = station.board;
      String message = "on the board " + board.name() + ", " + board.describe(stop);
      interruption = new Interruption(board, new Stop(reason, stop.pc(), 0, message));
    }
  }

  /** How far the leader can run before anything could reach it. */
  private long horizon(Station leader) {
    if (stations.size() == 1 || isSilentForGood(leader)) {
      return nextInNetwork();
    }
    return Math.min(
        nextInNetwork(),
        endOfSpanFrom(Math.min(followersQuietUntil(leader), timeline.now() + MAX_LAG)));
  }

  private long endOfSpanFrom(long start) {
    return Math.max(start, timeline.now()) + latency - 1;
  }

  private long followersQuietUntil(@Nullable Station leader) {
    long quiet = NetScheduler.NEVER;
    for (Station station : stations) {
      quiet = station == leader ? quiet : Math.min(quiet, station.quietUntil());
    }
    return quiet;
  }

  private long nextInNetwork() {
    return Math.min(
        timeline.nextDue(), departures.isEmpty() ? NetScheduler.NEVER : departures.element().due);
  }

  private void advanceNetwork(long time) {
    while (!departures.isEmpty() && departures.element().due <= time) {
      Departure departure = departures.remove();
      timeline.advanceTo(departure.due);
      departure.arrival.run();
    }
    timeline.advanceTo(time);
  }
}
