package org.frsim.emulation.link;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.state.State;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.BoardWire;
import org.frsim.emulation.history.Input;
import org.frsim.emulation.history.InputLog;
import org.frsim.emulation.history.Rewindable;
import org.frsim.net.Endpoint;
import org.frsim.net.Faults;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.spec.NetSpec;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * The network that an emulation's boards are on, and the serial lines and pins that a board file
 * wires between them. Its time is in nanoseconds.
 *
 * <p>The links of several boards are part of the emulation's state, and go back in time with them.
 * A lone board's cable is outside the emulation, like a terminal on its UART.
 */
public final class Links implements Rewindable.Network, Stateful {
  private static final long LONE_LATENCY = 10_000;
  private static final long SHARED_LATENCY = 100_000;
  private static final int MAX_WAITING_ON_WIRE = 1 << 16;

  /**
   * Saved boards stand within an instruction or a latency of their network's time, never this far.
   */
  private static final long MAX_SAVED_SKEW = 10 * NetScheduler.SECOND;

  private final List<LinkedBoard> boards = new ArrayList<>();
  private final boolean shared;
  private final NetScheduler scheduler = new NetScheduler(() -> {});
  private final Departures departures = new Departures();
  private final NetLog log;
  private final Faults faults;
  private final FarEnd farEnd;
  private final EthernetCables ethernet;
  private @Nullable LinkedBoard lead;
  private boolean programMayCall;

  /**
   * Throws {@code NetException} if the far end cannot be opened.
   *
   * @param saved the state to start from, or {@code EmulationState.NO_LINKS}. Without one, boards
   *     that stand at different times are each given a fixed offset from the network's time.
   */
  public Links(List<EmulatedBoard> members, NetSpec spec, Consumer<String> notices, State saved) {
    shared = members.size() > 1;
    log = new NetLog(notices);
    faults = spec.faults();
    boolean restoring = shared && !saved.values().isEmpty();
    members.forEach(board -> scheduler.advanceTo(board.machine().scheduler().nowNanos()));
    for (EmulatedBoard board : members) {
      boards.add(
          new LinkedBoard(
              this, board, restoring ? 0 : now() - board.machine().scheduler().nowNanos()));
    }
    farEnd = new FarEnd(scheduler, log, members.get(0).machine().ports()::wake);
    boolean built = false;
    try {
      ethernet = new EthernetCables(this, scheduler, farEnd, faults);
      boards.forEach(this::layWiresFrom);
      if (restoring) {
        StateVisitor.restore(this, saved);
      }
      if (spec.opener() != null) {
        farEnd.open(spec.opener(), ethernet::count, ethernet.fromFarEnd());
      }
      if (restoring) {
        restoreFarEnd(saved);
      }
      built = true;
    } finally {
      if (!built) {
        close();
      }
    }
  }

  /** The faults of the network that this state was saved from. */
  public static Faults savedFaults(State saved) {
    Faults[] faults = {Faults.NONE};
    StateVisitor.restore(state -> faults[0] = visitFaults(state, Faults.NONE), saved);
    return faults[0];
  }

  public List<LinkedBoard> boards() {
    return boards;
  }

  public NetLog log() {
    return log;
  }

  public long now() {
    return scheduler.now();
  }

  /** How long anything that a board sends takes to leave it. Both figures are our choice. */
  public long latency() {
    return shared ? SHARED_LATENCY : LONE_LATENCY;
  }

  /** What {@code --net} named, or null for {@code none}. */
  public @Nullable Endpoint farEnd() {
    return farEnd.endpoint();
  }

  /** Whether the host can send a frame at any moment. */
  public boolean isLive() {
    Endpoint endpoint = farEnd();
    return endpoint != null && endpoint.isLive();
  }

  /** Says that a program may call the boards later, so one that waits for a frame is not hung. */
  public void expectCalls() {
    programMayCall = true;
  }

  public void setFaults(EmulatedBoard board, Faults faults) {
    ethernet.setFaults(board, faults);
  }

  /** Shows the observer each frame that enters the switch of several boards. */
  public void observeSwitch(FrameObserver observer) {
    ethernet.observeSwitch(observer);
  }

  /** When the network next acts by itself, or {@link NetScheduler#NEVER}. */
  public long nextDue() {
    return Math.min(Math.min(scheduler.nextDue(), departures.firstDue()), farEnd.nextDue());
  }

  /** Handles everything that is due up to a time. No board may still send anything due by then. */
  public void advanceTo(long time) {
    handleDue(Math.max(time, now()));
    farEnd.runPostedWork();
    handleDue(now());
  }

  /**
   * Between runs, before a program acts on the network: brings a lone board's network up to date.
   */
  public void catchUp() {
    boards.forEach(LinkedBoard::synchronize);
    advanceTo(now());
  }

  /** At the end of a run: lets what the boards have sent reach the far end. */
  public void drain() {
    departures.lastDue().ifPresent(this::advanceTo);
  }

  /** Names the board that runs ahead of the others, which alone can tell that all are quiet. */
  public void setLead(@Nullable LinkedBoard board) {
    lead = board;
  }

  /** Before this time, no board but the given one sends anything. */
  public long othersQuietUntil(LinkedBoard board) {
    long quiet = NetScheduler.NEVER;
    for (int i = 0; i < boards.size(); i++) {
      quiet = boards.get(i) == board ? quiet : Math.min(quiet, boards.get(i).quietUntil());
    }
    return quiet;
  }

  /** The state for a snapshot, which also holds what the far end knows of the boards. */
  public State saveWithFarEnd() {
    Endpoint endpoint = farEnd();
    return StateVisitor.save(
        state -> {
          visitState(state);
          state.bytes("farEnd", endpoint == null ? new byte[0] : endpoint.saveState());
        });
  }

  /** Lets go of the host's sockets and devices. Any thread may call it. */
  public void closeFarEnd() {
    Endpoint endpoint = farEnd();
    if (endpoint != null) {
      endpoint.close();
    }
  }

  /** Closes the far end and unplugs the boards, which can then run on alone. */
  public void close() {
    closeFarEnd();
    boards.forEach(LinkedBoard::unplug);
  }

  /** When restoring, the boards must already have their saved states. */
  @Override
  public void visitState(StateVisitor state) {
    long time = state.count("now", now());
    if (state.restoring()) {
      for (LinkedBoard board : boards) {
        if (Math.abs(board.now() - time) > MAX_SAVED_SKEW
            && !(board.machine().hasExited() && board.now() < time)) {
          throw state.invalid("now", "is far from the time of the board " + board.board().name());
        }
      }
      scheduler.reset(time);
    } else {
      visitFaults(state, faults);
    }
    departures.visitState(state);
    ethernet.visitState(state);
    for (int i = 0; i < boards.size(); i++) {
      boards.get(i).visitState(state.within("board." + i));
    }
  }

  @Override
  public void setLog(InputLog frames) {
    farEnd.setLog(frames);
  }

  @Override
  public void leavePresent() {
    farEnd.leavePresent();
  }

  @Override
  public void playUntil(long time) {
    farEnd.playUntil(time);
  }

  @Override
  public void goLive() {
    farEnd.goLive();
  }

  @Override
  public void replayed(int board, Input input) {
    boards.get(board).replayed(input);
  }

  /** Whether there are several boards. */
  boolean isShared() {
    return shared;
  }

  /** Whether nothing will ever reach this board unless it sends first. */
  boolean isSilentForGood(LinkedBoard board) {
    return (!shared || board == lead)
        && !programMayCall
        && !isLive()
        && Math.min(scheduler.nextDue(), departures.firstDue()) == NetScheduler.NEVER
        && !farEnd.hasWorkPending()
        && othersQuietUntil(board) == NetScheduler.NEVER;
  }

  /** Returns the way for a board to send messages that reach the destination one latency later. */
  Consumer<byte[]> newRoute(LinkedBoard from, Consumer<byte[]> destination) {
    int route = departures.addRoute(boards.indexOf(from), destination);
    return message -> {
      from.keepNetworkTimeMonotonic();
      long due = from.now() + latency();
      departures.add(new Message(due, route, message));
      from.sent(due);
    };
  }

  /** Within one nanosecond, each departure has all its consequences before the next is taken. */
  private void handleDue(long time) {
    while (true) {
      long due = nextDue();
      scheduler.reachTime(Math.min(due, time));
      if (ethernet.replayOneFrame() || scheduler.runNextTimer()) {
        continue;
      }
      farEnd.runTimers();
      if (scheduler.nextDue() <= now()) {
        continue;
      }
      if (departures.firstDue() <= now()) {
        departures.deliverFirst();
        continue;
      }
      farEnd.goLiveIfDue();
      if (now() >= time && nextDue() > time) {
        return;
      }
    }
  }

  private void layWiresFrom(LinkedBoard from) {
    for (BoardWire wire : from.board().spec().map(BoardSpec::wires).orElse(List.of())) {
      LinkedBoard to = named(wire.toBoard());
      ArrivalQueue arrivals =
          to.connectInputs(
              List.of(to.board().input(wire.inputPort())),
              MAX_WAITING_ON_WIRE,
              "a board does not read its serial line");
      byte[] level = wire.presentLevel(from.board().connectors().pins());
      if (level != null) {
        arrivals.add(0, level);
      }
      Consumer<byte[]> route = newRoute(from, message -> arrivals.add(0, message));
      from.connectOutput(
          from.board().output(wire.outputPort()),
          message -> {
            byte[] carried = wire.carry(message);
            if (carried != null) {
              route.accept(carried);
            }
          });
    }
  }

  private LinkedBoard named(String name) {
    for (LinkedBoard board : boards) {
      if (board.board().name().equals(name)) {
        return board;
      }
    }
    throw new UsageException(
        "a wire leads to the board " + name + ", which is not on this network");
  }

  private void restoreFarEnd(State saved) {
    Endpoint endpoint = farEnd();
    if (endpoint != null) {
      StateVisitor.restore(
          state -> endpoint.restoreState(state.bytes("farEnd", new byte[0])), saved);
    }
  }

  private static Faults visitFaults(StateVisitor state, Faults faults) {
    StateVisitor own = state.within("faults");
    return new Faults(
        Double.longBitsToDouble(own.i64("loss", Double.doubleToLongBits(faults.loss()))),
        Double.longBitsToDouble(
            own.i64("corruption", Double.doubleToLongBits(faults.corruption()))),
        own.i64("delayNanos", faults.delayNanos()),
        own.i64("jitterNanos", faults.jitterNanos()),
        own.i64("seed", faults.seed()));
  }
}
