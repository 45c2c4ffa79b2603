package org.frsim.api.internal.net;

import java.util.ArrayDeque;
import java.util.Objects;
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
import org.frsim.devices.lan.Damage;
import org.frsim.devices.lan.Lan;
import org.frsim.net.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * A board's end of its cable. Frames wait here for their time and for the MAC. An event in the
 * board's own scheduler wakes the network, so it works under any loop that runs the board.
 */
final class Nic {
  private static final int MAX_WAITING = 1024;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Arrival(long tick, boolean intact, byte[] message) {}

  final Target board;

  private final Segment segment;
  private final Machine machine;
  private final Scheduler time;
  private final Event alarm;
  private final Queue<Arrival> waiting = new ArrayDeque<>();
  private final Source intactFrames = new Frames(true);
  private final Source damagedFrames = new Frames(false);
  private final Consumer<byte[]> transmitted = this::transmit;

  /** The network's time less the board's. It grows when a restore takes the board back. */
  private long offset;

  private long latest;
  private boolean exited;

  Nic(Segment segment, Target board, long networkTime) {
    this.segment = segment;
    this.board = board;
    machine = board.machine();
    time = machine.scheduler();
    offset = networkTime - time.nowNanos();
    alarm = time.newHostEvent(this::ring);
  }

  static OutputPort output(Target board, String name) {
    OutputPort port = board.machine().ports().outputs().get(name);
    if (port == null) {
      throw new FrsimException("the board " + board.name() + " has no Ethernet");
    }
    return port;
  }

  void plugIn() {
    output(board, Lan.TRANSMIT_PORT).connect(transmitted);
    input(Lan.RECEIVE_PORT).connect(intactFrames);
    input(Lan.DAMAGED_PORT).connect(damagedFrames);
  }

  void unplug() {
    output(board, Lan.TRANSMIT_PORT).disconnect(transmitted);
    input(Lan.RECEIVE_PORT).disconnect(intactFrames);
    input(Lan.DAMAGED_PORT).disconnect(damagedFrames);
    alarm.cancel();
  }

  /** In the network's time, which never goes back. */
  long now() {
    long now = time.nowNanos() + offset;
    if (now < latest) {
      offset += latest - now;
      waiting.clear();
    }
    latest = Math.max(latest, now);
    return latest;
  }

  /** The board sends nothing before this time, unless a new frame reaches it. */
  long quietUntil() {
    long tick =
        Math.min(machine.idleUntil(), waiting.isEmpty() ? Scheduler.NEVER : waiting.element().tick);
    return exited || tick == Scheduler.NEVER ? Timeline.NEVER : time.toNanos(tick) + offset;
  }

  boolean hasExited() {
    return exited;
  }

  void arrive(long when, byte[] frame, boolean intact) {
    if (exited || waiting.size() == MAX_WAITING) {
      segment
          .log()
          .dropped(
              exited
                  ? "the board's firmware has exited"
                  : "sent faster than the board's wire carries");
    } else {
      byte[] message = intact ? frame : Damage.CRC.message(frame);
      waiting.add(new Arrival(toTick(when), intact, message));
    }
  }

  /** Sets the alarm for the next frame, or for the given time if that is sooner. */
  void setAlarm(long when) {
    long tick = toTick(when);
    if (!waiting.isEmpty() && waiting.element().tick > time.now()) {
      tick = Math.min(tick, waiting.element().tick);
    }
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
    wake();
    Stop stop = machine.run(toTick(when), Long.MAX_VALUE);
    exited = stop.reason() == Stop.Reason.EXITED;
    return stop.reason() == Stop.Reason.TIME_LIMIT || (exited && stop.status() == 0) ? null : stop;
  }

  private long toTick(long when) {
    return when == Timeline.NEVER ? Scheduler.NEVER : time.toTicks(Math.max(0, when - offset));
  }

  private InputPort input(String name) {
    return Objects.requireNonNull(machine.ports().inputs().get(name));
  }

  private void transmit(byte[] frame) {
    if (!isReplaying()) {
      segment.sent(this, frame);
    }
  }

  private void ring() {
    if (!isReplaying()) {
      segment.attend(this);
    }
    wake();
  }

  private boolean isReplaying() {
    Journal journal = machine.ports().journal();
    return journal != null && journal.isReplaying();
  }

  /** Both kinds of frame share one queue, so that they keep their order. */
  private final class Frames implements Source {
    private final boolean intact;

    Frames(boolean intact) {
      this.intact = intact;
    }

    @Override
    public byte @Nullable [] poll() {
      if (intact) {
        segment.attend(Nic.this);
      }
      Arrival next = waiting.peek();
      boolean due = next != null && next.intact == intact && next.tick <= time.now();
      return due ? waiting.remove().message : null;
    }

    @Override
    public boolean isExhausted() {
      return waiting.isEmpty() && segment.isSilentForGood();
    }
  }
}
