package org.frsim.api.internal.net;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Target;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Journal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.port.Source;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/**
 * A board in lock-step. Messages wait here for their time and for their device. An alarm in the
 * board's own scheduler wakes the network, so it works under any loop that runs the board.
 */
final class Station {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Arrival(long tick, String port, byte[] message) {}

  final Target board;

  private final LockStep lockStep;
  private final Machine machine;
  private final Scheduler time;
  private final Event alarm;
  private final List<Inbox> inboxes = new ArrayList<>();
  private final List<Runnable> unplugActions = new ArrayList<>();

  /** The network's time less the board's. It grows when a restore takes the board back. */
  private long offset;

  private long latest;
  private boolean exited;

  Station(LockStep lockStep, Target board, long networkTime) {
    this.lockStep = lockStep;
    this.board = board;
    machine = board.machine();
    time = machine.scheduler();
    offset = networkTime - time.nowNanos();
    alarm = time.newHostEvent(this::ring);
    alarm.atTick(time.now());
  }

  static OutputPort output(Target board, String name) {
    return present(board, name, board.machine().ports().outputs().get(name));
  }

  /** What the board sends on a port reaches the receiver one latency later. */
  void onOutput(String name, Consumer<byte[]> receiver) {
    OutputPort port = output(board, name);
    Consumer<byte[]> sink =
        message -> {
          if (!isReplaying()) {
            lockStep.depart(this, () -> receiver.accept(message));
          }
        };
    port.connect(sink);
    unplugActions.add(() -> port.disconnect(sink));
  }

  /** One queue for these input ports, so that their messages keep their order. */
  Inbox newInbox(int capacity, String... names) {
    Inbox inbox = new Inbox(capacity);
    for (String name : names) {
      InputPort port = present(board, name, machine.ports().inputs().get(name));
      Source source = new Tap(inbox, name);
      port.connect(source);
      unplugActions.add(() -> port.disconnect(source));
    }
    inboxes.add(inbox);
    return inbox;
  }

  void unplug() {
    unplugActions.forEach(Runnable::run);
    alarm.cancel();
  }

  /** In the network's time, which never goes back. */
  long now() {
    long now = time.nowNanos() + offset;
    if (now < latest) {
      offset += latest - now;
      inboxes.forEach(inbox -> inbox.waiting.clear());
    }
    latest = Math.max(latest, now);
    return latest;
  }

  /** The board sends nothing before this time, unless something new reaches it. */
  long quietUntil() {
    long tick = Math.min(machine.idleUntil(), nextArrivalAfter(-1));
    return exited || tick == Scheduler.NEVER ? NetScheduler.NEVER : time.toNanos(tick) + offset;
  }

  boolean hasExited() {
    return exited;
  }

  /** Sets the alarm for the next message, or for the given time if that is sooner. */
  void setAlarm(long when) {
    long tick = Math.min(toTick(when), nextArrivalAfter(time.now()));
    if (tick != alarm.dueTick()) {
      alarm.atTick(tick);
    }
  }

  /** Makes the board look at its sources, and so at the network. Any thread may call it. */
  void wake() {
    machine.ports().wake();
  }

  /** Returns the stop if the board did not get there, for any reason but a clean exit. */
  @Nullable Stop runTo(long when) {
    now();
    setAlarm(NetScheduler.NEVER);
    wake();
    Stop stop = machine.run(toTick(when), Long.MAX_VALUE);
    wake();
    exited = stop.reason() == Stop.Reason.EXITED;
    return stop.reason() == Stop.Reason.TIME_LIMIT || (exited && stop.status() == 0) ? null : stop;
  }

  private long nextArrivalAfter(long tick) {
    long first = Scheduler.NEVER;
    for (Inbox inbox : inboxes) {
      Arrival next = inbox.waiting.peek();
      first = next != null && next.tick > tick ? Math.min(first, next.tick) : first;
    }
    return first;
  }

  private long toTick(long when) {
    return when == NetScheduler.NEVER ? Scheduler.NEVER : time.toTicks(Math.max(0, when - offset));
  }

  private void ring() {
    if (!isReplaying()) {
      lockStep.attend(this);
    }
    wake();
  }

  private boolean isReplaying() {
    Journal journal = machine.ports().journal();
    return journal != null && journal.isReplaying();
  }

  private static <T> T present(Target board, String name, @Nullable T port) {
    if (port == null) {
      throw new FrsimException(
          "the board " + board.name() + " has no " + (name.startsWith("lan.") ? "Ethernet" : name));
    }
    return port;
  }

  /** Messages on their way into the board. */
  final class Inbox {
    private final Queue<Arrival> waiting = new ArrayDeque<>();
    private final int capacity;

    private Inbox(int capacity) {
      this.capacity = capacity;
    }

    /** The message arrives at the network's present time. Returns false if there is no room. */
    boolean offer(String port, byte[] message) {
      return exited
          || (waiting.size() < capacity
              && waiting.add(new Arrival(toTick(lockStep.timeline().now()), port, message)));
    }
  }

  /** The messages of an inbox that are for one port. */
  private final class Tap implements Source {
    private final Queue<Arrival> waiting;
    private final String port;

    Tap(Inbox inbox, String port) {
      this.waiting = inbox.waiting;
      this.port = port;
    }

    @Override
    public byte @Nullable [] poll() {
      lockStep.attend(Station.this);
      Arrival next = waiting.peek();
      boolean due = next != null && next.port.equals(port) && next.tick <= time.now();
      return due ? waiting.remove().message : null;
    }

    @Override
    public boolean isExhausted() {
      return waiting.isEmpty() && lockStep.isSilentForGood(Station.this);
    }
  }
}
