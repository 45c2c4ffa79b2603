package org.frsim.emulation.link;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Journal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.port.Source;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.history.Input;
import org.frsim.net.NetScheduler;

/**
 * A board's place on the links: its offset from the network's time, and the messages that wait to
 * enter it. An alarm in the board's own scheduler makes it take each at the right tick.
 */
public final class LinkedBoard {
  private final Links links;
  private final EmulatedBoard board;
  private final Machine machine;
  private final Scheduler scheduler;
  private final Event alarm;
  private final List<ArrivalQueue> queues = new ArrayList<>();
  private final List<Runnable> unplugActions = new ArrayList<>();

  /** The network's time minus the board's, in nanoseconds. */
  private long offset;

  LinkedBoard(Links links, EmulatedBoard board, long offset) {
    this.links = links;
    this.board = board;
    this.offset = offset;
    machine = board.machine();
    scheduler = machine.scheduler();
    alarm = scheduler.newHostEvent(this::ring);
    alarm.atTick(scheduler.now());
  }

  public EmulatedBoard board() {
    return board;
  }

  /** How far the board has come, in the network's time. */
  public long now() {
    return timeOf(scheduler.now());
  }

  /** A tick of the board in the network's time. */
  public long timeOf(long tick) {
    return tick == Scheduler.NEVER ? NetScheduler.NEVER : scheduler.toNanos(tick) + offset;
  }

  /** The board's first tick at or after a time of the network. */
  public long tickOf(long time) {
    return time == NetScheduler.NEVER
        ? Scheduler.NEVER
        : scheduler.toTicks(Math.max(0, time - offset));
  }

  /** The board sends nothing before this time, unless something new reaches it. */
  public long quietUntil() {
    if (machine.hasExited()) {
      return NetScheduler.NEVER;
    }
    long tick = machine.idleUntil();
    for (int i = 0; i < queues.size(); i++) {
      tick = Math.min(tick, queues.get(i).firstTick());
    }
    return timeOf(Math.max(tick, scheduler.now()));
  }

  /** Call it before the board runs, as messages may have come while it stood still. */
  public void prepareToRun() {
    synchronize();
    for (int i = 0; i < queues.size(); i++) {
      if (queues.get(i).firstTick() <= scheduler.now()) {
        queues.get(i).requestPoll();
      }
    }
  }

  Machine machine() {
    return machine;
  }

  long tickOfNetwork() {
    return tickOf(links.now());
  }

  /** What the board sends on the port is handed to the sink at once. */
  void connectOutput(OutputPort port, Consumer<byte[]> sink) {
    Consumer<byte[]> link =
        message -> {
          // A lone board's network stays in the present while the board re-executes its past.
          if (links.isShared() || !isReplaying()) {
            sink.accept(message);
          }
        };
    port.connectLink(link);
    unplugActions.add(() -> port.disconnect(link));
  }

  /** One queue for these ports, so that their messages keep their order. */
  ArrivalQueue connectInputs(List<InputPort> ports, int capacity, String overflowCause) {
    ArrivalQueue queue = new ArrivalQueue(this, ports, capacity, overflowCause);
    for (int i = 0; i < ports.size(); i++) {
      InputPort port = ports.get(i);
      Source source = queue.sourceFor(i);
      port.connect(source);
      unplugActions.add(() -> port.disconnect(source));
    }
    queues.add(queue);
    return queue;
  }

  void unplug() {
    unplugActions.forEach(Runnable::run);
    alarm.cancel();
  }

  /**
   * Sets the alarm for the next message. A lone board also advances its network to its own time.
   */
  void synchronize() {
    long tick = Scheduler.NEVER;
    if (!links.isShared() && !isReplaying()) {
      keepNetworkTimeMonotonic();
      links.advanceTo(now());
      tick = tickOf(links.nextDue());
    }
    for (int i = 0; i < queues.size(); i++) {
      long first = queues.get(i).firstTick();
      tick = first > scheduler.now() ? Math.min(tick, first) : tick;
    }
    if (tick != alarm.dueTick()) {
      alarm.atTick(tick);
    }
  }

  /** The board has sent a message that reaches the network at this time. */
  void sent(long due) {
    if (links.isShared()) {
      // The network must handle it before the board passes that time, as an answer may follow.
      machine.runNoFurtherThan(tickOf(due));
    } else {
      alarm.atTick(Math.min(alarm.dueTick(), tickOf(due)));
    }
  }

  /** A lone board can be taken back while its network cannot, so the offset makes up for that. */
  void keepNetworkTimeMonotonic() {
    if (!links.isShared() && now() < links.now()) {
      offset += links.now() - now();
      queues.forEach(ArrivalQueue::clear);
    }
  }

  boolean isCutOffForGood() {
    return links.isSilentForGood(this);
  }

  void countDrop(String cause) {
    if (!machine.ports().isMuted()) {
      links.log().dropped(cause);
    }
  }

  void replayed(Input input) {
    queues.forEach(queue -> queue.removeIfFirst(input));
  }

  void visitState(StateVisitor state) {
    for (int i = 0; i < queues.size(); i++) {
      queues.get(i).visitState(state, "arriving." + i);
    }
  }

  private void ring() {
    synchronize();
    if (links.isShared()) {
      queues.forEach(ArrivalQueue::requestPoll);
    } else {
      machine.ports().wake();
    }
  }

  private boolean isReplaying() {
    Journal journal = machine.ports().journal();
    return journal != null && journal.isReplaying();
  }
}
