package org.frsim.api.internal.net;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.LinkFaults;
import org.frsim.api.internal.Target;
import org.frsim.devices.lan.Lan;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.BoardWire;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.net.Endpoint;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.Switch;
import org.frsim.net.Wire;
import org.frsim.net.capture.Replay;
import org.frsim.net.host.StreamEndpoint;
import org.frsim.net.spec.NetSpec;
import org.frsim.net.user.UserNetwork;
import org.jspecify.annotations.Nullable;

/**
 * Boards and what joins them: one board on a cable to the far end, or several on a switch with it;
 * and the serial lines and pins that a board file wires between them.
 */
public final class Segment implements AutoCloseable {
  private static final int MAX_WAITING_ON_WIRE = 1 << 16;

  private final Map<Target, Cable> cables = new LinkedHashMap<>();
  private final List<FrameObserver> observers = new ArrayList<>();
  private final LockStep lockStep;
  private final NetScheduler timeline;
  private final NetLog log;
  private @Nullable Endpoint endpoint;
  private boolean hostMayCall;

  /** Throws {@link NetException} if the far end cannot be opened. */
  public Segment(List<Target> boards, NetSpec spec, Consumer<String> notices) {
    log = new NetLog(notices);
    lockStep = new LockStep(boards, () -> hostMayCall || isLive());
    timeline = lockStep.timeline();
    try {
      Consumer<byte[]> fromEndpoint = boards.size() == 1 ? layCable(spec) : buildSwitch(spec);
      lockStep.stations().forEach(this::layWires);
      NetSpec.Opener opener = spec.opener();
      endpoint = opener == null ? null : opener.open(timeline, log, cables::size, fromEndpoint);
    } catch (NetException | FrsimException e) {
      close();
      throw e;
    }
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

  /** Empty unless the far end listens for a frame stream. */
  public OptionalInt listenPort() {
    return endpoint instanceof StreamEndpoint stream ? stream.listenPort() : OptionalInt.empty();
  }

  /** Whether the far end is a replay of this file. */
  public boolean reads(Path file) {
    return endpoint instanceof Replay replay && replay.isOf(file);
  }

  /** Says that a program may call the boards later, so one that waits for a frame is not stuck. */
  public void expectCalls() {
    hostMayCall = true;
  }

  public void setFaults(Target board, Faults faults) {
    Cable cable = cables.get(board);
    if (cable == null) {
      throw new FrsimException("the board " + board.name() + " has no cable to this network");
    }
    cable.setFaults(faults);
  }

  /** Shows the observer a lone board's cable, or each frame that enters the switch. */
  public void observe(FrameObserver observer) {
    if (lockStep.stations().size() == 1) {
      FrameObserver.watchCable(lockStep.stations().get(0).board, observer);
    } else {
      observers.add(observer);
    }
  }

  /** Between runs: brings everything level with the foremost board, before the host acts. */
  public void level() {
    lockStep.level();
  }

  /** Runs every board up to a time. Returns why one stopped, unless by a clean exit. */
  public Optional<String> runTo(long time) {
    return lockStep.runTo(time);
  }

  /** At the end of a run: carries the frames that the boards have sent to the far end. */
  public void drain() {
    lockStep.drain();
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
    lockStep.stations().forEach(Station::unplug);
  }

  /** Returns where the far end sends. */
  private Consumer<byte[]> layCable(NetSpec spec) {
    return plugIn(lockStep.stations().get(0), spec, toBoard -> this::toEndpoint)::sendToBoard;
  }

  /** Returns where the far end sends. */
  private Consumer<byte[]> buildSwitch(NetSpec spec) {
    Switch hub = new Switch(timeline);
    for (Station station : lockStep.stations()) {
      if (station.board.machine().ports().outputs().containsKey(Lan.TRANSMIT_PORT)) {
        plugIn(station, spec, toBoard -> observed(hub.addPort(toBoard)));
      }
    }
    Consumer<byte[]> port = observed(hub.addPort(this::toEndpoint));
    return new Wire(timeline, log, Faults.NONE, 0, port, port);
  }

  private Cable plugIn(
      Station station, NetSpec spec, Function<Consumer<byte[]>, Consumer<byte[]>> socket) {
    Faults faults = specOf(station).flatMap(LinkFaults::of).orElse(spec.faults());
    Cable cable = new Cable(station, timeline, log, cables.size(), faults, socket);
    cables.put(station.board, cable);
    return cable;
  }

  private void layWires(Station from) {
    for (BoardWire wire : specOf(from).map(BoardSpec::wires).orElse(List.of())) {
      Station to =
          lockStep.stations().stream()
              .filter(station -> station.board.name().equals(wire.toBoard()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new FrsimException(
                          "a wire leads to the board "
                              + wire.toBoard()
                              + ", which is not on this network"));
      Station.Inbox inbox = to.newInbox(MAX_WAITING_ON_WIRE, wire.inputPort());
      byte[] level = wire.presentLevel(from.board.pins());
      if (level != null) {
        inbox.offer(wire.inputPort(), level);
      }
      from.onOutput(
          wire.outputPort(),
          message -> {
            byte[] carried = wire.carry(message);
            if (carried != null && !inbox.offer(wire.inputPort(), carried)) {
              log.dropped("a board does not read its serial line");
            }
          });
    }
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

  private static Optional<BoardSpec> specOf(Station station) {
    return Optional.ofNullable(station.board.chip()).map(ChipBoard::spec);
  }
}
