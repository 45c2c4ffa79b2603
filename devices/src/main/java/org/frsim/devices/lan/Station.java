package org.frsim.devices.lan;

import java.util.function.Function;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;

/**
 * One of the two senders on the cable, with the timing of IEEE 802.3 clause 4: preamble, gap and,
 * in half duplex, deference, collisions and back-off.
 */
abstract class Station implements Stateful {
  private static final int PREAMBLE_BITS = 64;
  private static final int CHECK_BITS = 32;
  private static final int GAP_BITS = 96;
  private static final int JAM_BITS = 32;
  private static final int SLOT_BITS = 512;
  private static final int ATTEMPT_LIMIT = 16;
  private static final int BACKOFF_LIMIT = 10;

  /** How long a signal takes to cross the cable and both PHYs. */
  private static final int SENSE_BITS = 32;

  /** How an attempt to send a frame ended. */
  enum Outcome {
    SENT,
    /** Sent in full, but the half-duplex receiver took it for a collision. */
    UNHEARD,
    LATE_COLLISION,
    TOO_MANY_COLLISIONS
  }

  private enum Phase {
    IDLE,
    WAITING,
    SENDING,
    JAMMING
  }

  private final Scheduler scheduler;
  private final Event step;
  private Station other = this;
  private Phase phase = Phase.IDLE;
  private long startTick;
  private long endTick;
  private long quietTick;
  private int collisions;
  private boolean unheard;
  private boolean late;
  private long random;

  Station(Scheduler scheduler, Function<Runnable, Event> newEvent, long seed) {
    this.scheduler = scheduler;
    step = newEvent.apply(this::step);
    random = seed;
  }

  static void join(Station one, Station another) {
    one.other = another;
    another.other = one;
  }

  /** The speed of the link, and this station's own duplex. */
  abstract LinkMode mode();

  /** Whether the other station hears what this one sends. */
  abstract boolean isOnCable();

  abstract int frameLength();

  abstract void finished(Outcome outcome);

  /** The frame has met its nth collision, and {@code bytes} of it had been sent by then. */
  abstract void collided(int count, int bytes);

  final boolean isIdle() {
    return phase == Phase.IDLE;
  }

  final boolean sensesCarrier() {
    return (other.isSending() && sharesCable()) || (isSending() && !mode().isFullDuplex());
  }

  final boolean isOtherFullDuplex() {
    return other.mode().isFullDuplex();
  }

  /** Sends one frame as soon as the wire allows, then calls {@link #finished}. */
  final void begin() {
    collisions = 0;
    phase = Phase.WAITING;
    attempt();
  }

  final void abandon() {
    if (isSending()) {
      endAt(scheduler.now());
    }
    phase = Phase.IDLE;
    step.cancel();
  }

  @Override
  public void visitState(StateVisitor state) {
    phase = state.choice("phase", phase);
    startTick = state.i64("startTick", startTick);
    endTick = state.i64("endTick", endTick);
    quietTick = state.i64("quietTick", quietTick);
    collisions = state.i32("collisions", collisions, 0, ATTEMPT_LIMIT);
    unheard = state.bool("unheard", unheard);
    late = state.bool("late", late);
    random = state.i64("random", random);
  }

  private void step() {
    switch (phase) {
      case WAITING -> attempt();
      case SENDING -> finish(unheard ? Outcome.UNHEARD : Outcome.SENT);
      case JAMMING -> backOff();
      case IDLE -> {}
    }
  }

  private void attempt() {
    long now = scheduler.now();
    long earliest = quietTick;
    if (!mode().isFullDuplex() && sharesCable() && now >= other.startTick + ticks(SENSE_BITS)) {
      earliest = Math.max(earliest, other.quietTick);
    }
    if (now < earliest) {
      step.atTick(earliest);
      return;
    }
    phase = Phase.SENDING;
    unheard = false;
    startTick = now;
    endAt(now + ticks(PREAMBLE_BITS + 8L * frameLength() + CHECK_BITS));
    step.atTick(endTick);
    if (other.isSending() && other.endTick > now && sharesCable()) {
      overlap();
      other.overlap();
    }
  }

  private void overlap() {
    if (mode().isFullDuplex()) {
      unheard |= !isOtherFullDuplex();
    } else if (phase == Phase.SENDING) {
      long now = scheduler.now();
      long bitsSent = scheduler.toNanos(now - startTick) / mode().nanosPerBit() - PREAMBLE_BITS;
      phase = Phase.JAMMING;
      late = bitsSent >= SLOT_BITS;
      endAt(Math.max(now, startTick + ticks(PREAMBLE_BITS)) + ticks(JAM_BITS));
      step.atTick(endTick);
      collisions = Math.min(collisions + 1, ATTEMPT_LIMIT);
      collided(collisions, (int) Math.max(0, Math.min(bitsSent / 8, frameLength())));
    }
  }

  private void backOff() {
    if (late) {
      finish(Outcome.LATE_COLLISION);
    } else if (collisions == ATTEMPT_LIMIT) {
      finish(Outcome.TOO_MANY_COLLISIONS);
    } else {
      // A linear congruential generator is used because its state is one number, which is easy to
      // save.
      random = random * 6364136223846793005L + 1442695040888963407L;
      long slots = (random >>> 40) & ((1 << Math.min(collisions, BACKOFF_LIMIT)) - 1);
      phase = Phase.WAITING;
      step.atTick(scheduler.now() + ticks(slots * SLOT_BITS));
    }
  }

  private void finish(Outcome outcome) {
    phase = Phase.IDLE;
    finished(outcome);
  }

  private void endAt(long tick) {
    endTick = tick;
    quietTick = tick + ticks(GAP_BITS);
  }

  private boolean isSending() {
    return phase == Phase.SENDING || phase == Phase.JAMMING;
  }

  private boolean sharesCable() {
    return isOnCable() && other.isOnCable();
  }

  private long ticks(long bits) {
    return scheduler.toTicks(bits * mode().nanosPerBit());
  }
}
