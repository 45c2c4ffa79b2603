package org.frsim.emulation.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.devices.lan.Damage;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.net.Ethernet;
import org.frsim.net.Faults;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.Switch;
import org.frsim.net.Wire;
import org.frsim.support.UsageException;

/**
 * The Ethernet side of the links: a lone board's cable to the far end, or a cable from each of
 * several boards to a learning switch that has the far end on one more port.
 */
final class EthernetCables {
  private static final int MAX_WAITING_FRAMES = 1024;
  private static final int INTACT_PORT = 0;
  private static final int DAMAGED_PORT = 1;

  private record Cable(Wire fromBoard, Wire toBoard) {}

  private final Links links;
  private final NetScheduler scheduler;
  private final FarEnd farEnd;
  private final Switch hub;
  private final Map<EmulatedBoard, Cable> cables = new HashMap<>();
  private final List<Wire> wires = new ArrayList<>();
  private final List<FrameObserver> observers = new ArrayList<>();
  private final Consumer<byte[]> farEndsPort;
  private final Wire fromFarEnd;
  private long framesSwitched;

  /** The faults apply to each cable for which the board file names none. */
  EthernetCables(Links links, NetScheduler scheduler, FarEnd farEnd, Faults faults) {
    this.links = links;
    this.scheduler = scheduler;
    this.farEnd = farEnd;
    hub = new Switch(scheduler);
    if (links.isShared()) {
      for (LinkedBoard board : links.boards()) {
        if (board.board().connectors().ethernet() != null) {
          plugIn(board, faults, this::newSwitchPort);
        }
      }
      farEndsPort = newSwitchPort(farEnd::receive);
      fromFarEnd =
          new Wire(
              scheduler, links.log(), Faults.NONE, 0, this::enterFromFarEnd, this::enterFromFarEnd);
      wires.add(fromFarEnd);
    } else {
      fromFarEnd = plugIn(links.boards().get(0), faults, toBoard -> farEnd::receive).toBoard;
      farEndsPort = fromFarEnd;
    }
  }

  /** Where the far end sends its frames. */
  Consumer<byte[]> fromFarEnd() {
    return fromFarEnd;
  }

  int count() {
    return cables.size();
  }

  void setFaults(EmulatedBoard board, Faults faults) {
    Cable cable = cables.get(board);
    if (cable == null) {
      throw new UsageException("the board " + board.name() + " has no cable to this network");
    }
    cable.fromBoard.setFaults(faults);
    cable.toBoard.setFaults(faults);
  }

  void observeSwitch(FrameObserver observer) {
    observers.add(observer);
  }

  /** Lets the far end's next logged frame enter the switch if it is due. Returns whether it was. */
  boolean replayOneFrame() {
    byte[] frame = farEnd.replay(framesSwitched);
    if (frame != null) {
      farEndsPort.accept(frame);
    }
    return frame != null;
  }

  /** When restoring, the scheduler must already be at the saved time. */
  void visitState(StateVisitor state) {
    framesSwitched = state.count("framesSwitched", framesSwitched);
    for (int i = 0; i < wires.size(); i++) {
      Wire wire = wires.get(i);
      StateVisitor own = state.within("wire." + i);
      long seed = own.i64("seed", wire.faults().seed());
      long random = own.i64("random", wire.randomState());
      if (seed == wire.faults().seed()) {
        wire.setRandomState(random);
      }
    }
    visitFlights(state);
    visitSwitchTable(state);
  }

  /** The frames on the wires, in the order in which they will arrive. */
  private List<Message> flights() {
    return wires.stream()
        .flatMap(wire -> wire.flights().stream())
        .sorted(Comparator.comparing(Wire.Flight::timer))
        .map(
            flight ->
                new Message(
                    flight.timer().due(),
                    2 * wires.indexOf(flight.wire()) + (flight.isIntact() ? 0 : 1),
                    flight.frame()))
        .toList();
  }

  /** A flight's route is twice the index of its wire, plus one if the frame is damaged. */
  private void visitFlights(StateVisitor state) {
    List<Message> saved =
        Message.visitAll(
            state, "flying", state.restoring() ? List.of() : flights(), 2 * wires.size());
    if (state.restoring()) {
      wires.forEach(Wire::clearFlights);
      for (Message flight : saved) {
        if (flight.bytes().length < Ethernet.HEADER) {
          throw state.invalid("flying", "holds a frame that is shorter than an Ethernet header");
        }
        wires
            .get(flight.route() / 2)
            .addFlight(flight.time(), flight.bytes(), flight.route() % 2 == 0);
      }
    }
  }

  private void visitSwitchTable(StateVisitor state) {
    List<Message> entries =
        hub.table().stream()
            .map(
                seen ->
                    new Message(
                        seen.time(),
                        seen.port(),
                        ByteBuffer.allocate(Long.BYTES).putLong(seen.address()).array()))
            .toList();
    List<Message> saved = Message.visitAll(state, "switchTable", entries, hub.portCount());
    if (state.restoring()) {
      hub.setTable(
          saved.stream()
              .map(
                  entry ->
                      new Switch.Sighting(
                          ByteBuffer.wrap(Arrays.copyOf(entry.bytes(), Long.BYTES)).getLong(),
                          entry.route(),
                          entry.time()))
              .toList());
    }
  }

  /** {@code socket} is given the way to the board, and returns where the board's frames go. */
  private Cable plugIn(
      LinkedBoard board, Faults usualFaults, UnaryOperator<Consumer<byte[]>> socket) {
    EthernetConnector ethernet = board.board().ethernet();
    Faults faults = board.board().spec().flatMap(LinkFaults::of).orElse(usualFaults);
    ArrivalQueue arrivals =
        board.connectInputs(
            List.of(ethernet.toBoard(), ethernet.damagedToBoard()),
            MAX_WAITING_FRAMES,
            "sent faster than the board's wire carries");
    NetLog log = links.log();
    int number = 2 * cables.size();
    Wire toBoard =
        new Wire(
            scheduler,
            log,
            faults,
            number + 1,
            frame -> arrivals.add(INTACT_PORT, frame),
            frame -> arrivals.add(DAMAGED_PORT, Damage.CRC.message(frame)));
    Wire fromBoard =
        new Wire(
            scheduler,
            log,
            faults,
            number,
            socket.apply(toBoard),
            frame -> log.dropped("corrupted on the link, as asked"));
    board.connectOutput(ethernet.fromBoard(), links.newRoute(board, fromBoard));
    wires.addAll(List.of(fromBoard, toBoard));
    Cable cable = new Cable(fromBoard, toBoard);
    cables.put(board.board(), cable);
    return cable;
  }

  private Consumer<byte[]> newSwitchPort(Consumer<byte[]> station) {
    Consumer<byte[]> port = hub.addPort(station);
    return frame -> enterSwitch(port, frame);
  }

  private void enterSwitch(Consumer<byte[]> port, byte[] frame) {
    framesSwitched++;
    if (!farEnd.isInPast()) {
      observers.forEach(observer -> observer.passed(scheduler.now(), frame));
    }
    port.accept(frame);
  }

  private void enterFromFarEnd(byte[] frame) {
    farEnd.log(framesSwitched, frame);
    farEndsPort.accept(frame);
  }
}
