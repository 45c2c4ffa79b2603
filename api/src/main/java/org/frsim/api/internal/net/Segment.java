package org.frsim.api.internal.net;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Target;
import org.frsim.core.Stop;
import org.frsim.devices.lan.Lan;
import org.frsim.net.Endpoint;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.Switch;
import org.frsim.net.Timeline;
import org.frsim.net.Wire;
import org.frsim.net.capture.Replay;
import org.frsim.net.spec.NetSpec;
import org.frsim.net.user.UserNetwork;
import org.jspecify.annotations.Nullable;

/**
 * Boards and the network that joins them: one board on a cable to the far end, or several on a
 * switch with it.
 *
 * <p>Whichever board the user runs is the leader, and the others are run from its alarm. A frame
 * takes {@link #latency} to leave its board's cable, so within that span no board can affect
 * another, and they may run one after the other. Where the spans fall changes nothing.
 */
public final class Segment implements AutoCloseable {
  private static final long CABLE_LATENCY = 10_000;
  private static final long SWITCH_LATENCY = 100_000;

  /** How far idle boards may fall behind the leader. */
  private static final long MAX_LAG = Timeline.MILLISECOND;

  /** Boards that send in the same nanosecond are taken in their order. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Departure(long due, int board, long number, byte[] frame) {}

  private final List<Nic> nics = new ArrayList<>();
  private final List<Wire> uplinks = new ArrayList<>();
  private final List<Wire> downlinks = new ArrayList<>();
  private final List<Consumer<byte[]>> farEnds = new ArrayList<>();
  private final List<FrameObserver> observers = new ArrayList<>();
  private final Queue<Departure> departures =
      new PriorityQueue<>(
          Comparator.comparingLong(Departure::due)
              .thenComparingInt(Departure::board)
              .thenComparingLong(Departure::number));
  private final Timeline timeline = new Timeline(() -> nics.forEach(Nic::wake));
  private final NetLog log;
  private final long latency;
  private @Nullable Endpoint endpoint;
  private BiConsumer<Target, Stop> followerStopped = (board, stop) -> {};
  private @Nullable Stop interruption;
  private String stoppedFollower = "";
  private boolean catchingUp;
  private boolean hostMayCall;
  private long framesSent;

  /** Throws {@link NetException} if the far end cannot be opened. */
  public Segment(List<Target> boards, NetSpec spec, Consumer<String> notices) {
    log = new NetLog(notices);
    latency = boards.size() == 1 ? CABLE_LATENCY : SWITCH_LATENCY;
    for (Target board : boards) {
      Nic.output(board, Lan.TRANSMIT_PORT);
      timeline.advanceTo(board.machine().scheduler().nowNanos());
    }
    boards.forEach(board -> nics.add(new Nic(this, board, timeline.now())));
    Consumer<byte[]> fromEndpoint = boards.size() == 1 ? layCable() : buildSwitch();
    for (int i = 0; i < nics.size(); i++) {
      uplinks.add(uplink(i, spec.faults()));
      downlinks.add(downlink(i, spec.faults()));
    }
    NetSpec.Opener opener = spec.opener();
    endpoint = opener == null ? null : opener.open(timeline, log, nics::size, fromEndpoint);
    nics.forEach(Nic::plugIn);
  }

  public NetLog log() {
    return log;
  }

  /** The time that the network, and every board, has reached. */
  public long now() {
    return timeline.now();
  }

  public boolean isLive() {
    return endpoint != null && endpoint.isLive();
  }

  /** Null for any other far end. */
  public @Nullable UserNetwork user() {
    return endpoint instanceof UserNetwork user ? user : null;
  }

  /** Says that a program may call the boards later, so one that waits for a frame is not stuck. */
  public void expectCalls() {
    hostMayCall = true;
  }

  /** Names who learns of a stop of a board that follows. The leader then stops too. */
  public void onFollowerStopped(BiConsumer<Target, Stop> listener) {
    followerStopped = listener;
  }

  public void setFaults(Target board, Faults faults) {
    int index = nics.stream().map(nic -> nic.board).toList().indexOf(board);
    if (index < 0) {
      throw new FrsimException("the board " + board.name() + " is not on this network");
    }
    uplinks.set(index, uplink(index, faults));
    downlinks.set(index, downlink(index, faults));
  }

  /** Shows the observer a lone board's cable, or each frame that enters the switch. */
  public void observe(FrameObserver observer) {
    if (nics.size() == 1) {
      FrameObserver.watchCable(nics.get(0).board, observer);
    } else {
      observers.add(observer);
    }
  }

  /** Between runs: brings everything level with the foremost board, before the host acts. */
  public void level() {
    catchUp(null, nics.stream().mapToLong(Nic::now).max().orElseThrow());
    nics.forEach(Nic::wake);
  }

  /** Runs every board up to a time. Returns false if one stopped, other than by a clean exit. */
  public boolean runTo(long time) {
    interruption = null;
    for (Nic leader : nics) {
      Stop stop = leader.runTo(time);
      if (stop != null && interruption == null) {
        interruption = stop;
        followerStopped.accept(leader.board, stop);
      }
      if (stop != null || !leader.hasExited()) {
        break;
      }
    }
    if (interruption == null) {
      catchUp(null, time);
    }
    return interruption == null;
  }

  /** At the end of a run: carries the frames that the boards have sent to the far end. */
  public void drain() {
    departures.stream().mapToLong(Departure::due).max().ifPresent(this::advanceNetwork);
  }

  /** Whether the far end is a replay of this file. */
  public boolean reads(Path file) {
    return endpoint instanceof Replay replay && replay.isOf(file);
  }

  /** Lets go of the host's sockets and devices. It may be called from any thread. */
  public void closeEndpoint() {
    if (endpoint != null) {
      endpoint.close();
    }
  }

  @Override
  public void close() {
    closeEndpoint();
    nics.forEach(Nic::unplug);
  }

  void sent(Nic nic, byte[] frame) {
    departures.add(new Departure(nic.now() + latency, nics.indexOf(nic), framesSent++, frame));
    if (!catchingUp) {
      nic.setAlarm(horizon(nic));
    }
  }

  /** A running board looks at the network. If nothing else is running it, it is the leader. */
  void attend(Nic nic) {
    if (catchingUp) {
      nic.setAlarm(Timeline.NEVER);
      return;
    }
    interruption = null;
    catchUp(nic, nic.now());
    nic.setAlarm(horizon(nic));
    if (interruption != null) {
      stopLeader(nic.board, interruption);
    }
  }

  boolean isSilentForGood() {
    return !hostMayCall && !isLive() && nics.size() == 1 && nextInNetwork() == Timeline.NEVER;
  }

  private void stopLeader(Target leader, Stop cause) {
    boolean failed = cause.reason() == Stop.Reason.EXITED;
    leader.machine().stop(failed ? Stop.Reason.CRASHED : cause.reason(), stoppedFollower);
  }

  private void catchUp(@Nullable Nic leader, long time) {
    catchingUp = true;
    try {
      do {
        long quiet =
            Math.min(followersQuietUntil(leader), nics.size() == 1 ? time : nextInNetwork());
        long end =
            quiet >= time ? time : Math.min(time, Math.max(quiet, timeline.now()) + latency - 1);
        advanceNetwork(end);
        for (Nic nic : nics) {
          Stop stop = nic == leader ? null : nic.runTo(end);
          if (stop != null && interruption == null) {
            interruption = stop;
            stoppedFollower = "board " + nic.board.name() + ": " + nic.board.describe(stop);
            followerStopped.accept(nic.board, stop);
          }
        }
      } while (timeline.now() < time && interruption == null);
    } finally {
      catchingUp = false;
    }
  }

  /** How far the leader can run before anything could reach it. */
  private long horizon(Nic leader) {
    if (nics.size() == 1) {
      return nextInNetwork();
    }
    long quiet = Math.min(followersQuietUntil(leader), timeline.now() + MAX_LAG);
    return Math.min(nextInNetwork(), Math.max(quiet, timeline.now()) + latency - 1);
  }

  private long followersQuietUntil(@Nullable Nic leader) {
    long quiet = Timeline.NEVER;
    for (Nic nic : nics) {
      quiet = nic == leader ? quiet : Math.min(quiet, nic.quietUntil());
    }
    return quiet;
  }

  private long nextInNetwork() {
    return Math.min(
        timeline.nextDue(), departures.isEmpty() ? Timeline.NEVER : departures.element().due);
  }

  private void advanceNetwork(long time) {
    while (!departures.isEmpty() && departures.element().due <= time) {
      Departure departure = departures.remove();
      timeline.advanceTo(departure.due);
      uplinks.get(departure.board).accept(departure.frame);
    }
    timeline.advanceTo(time);
  }

  /** Returns where the far end sends. */
  private Consumer<byte[]> layCable() {
    farEnds.add(this::toEndpoint);
    return frame -> downlinks.get(0).accept(frame);
  }

  /** Returns where the far end sends. */
  private Consumer<byte[]> buildSwitch() {
    Switch hub = new Switch(timeline);
    for (int i = 0; i < nics.size(); i++) {
      int index = i;
      farEnds.add(observed(hub.addPort(frame -> downlinks.get(index).accept(frame))));
    }
    Consumer<byte[]> port = observed(hub.addPort(this::toEndpoint));
    return new Wire(timeline, log, Faults.NONE, 0, port, port);
  }

  private Consumer<byte[]> observed(Consumer<byte[]> port) {
    return frame -> {
      observers.forEach(observer -> observer.passed(timeline.now(), frame));
      port.accept(frame);
    };
  }

  private void toEndpoint(byte[] frame) {
    if (endpoint != null) {
      endpoint.receive(frame);
    }
  }

  private Wire uplink(int index, Faults faults) {
    return new Wire(
        timeline,
        log,
        faults,
        2 * index,
        farEnds.get(index),
        frame -> log.dropped("corrupted on the link, as asked"));
  }

  private Wire downlink(int index, Faults faults) {
    Nic nic = nics.get(index);
    return new Wire(
        timeline,
        log,
        faults,
        2 * index + 1,
        frame -> nic.arrive(timeline.now(), frame, true),
        frame -> nic.arrive(timeline.now(), frame, false));
  }
}
