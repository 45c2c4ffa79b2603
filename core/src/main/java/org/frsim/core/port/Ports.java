package org.frsim.core.port;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All the ports of one machine. Only {@link #wake} may be called from other threads. */
public final class Ports {
  private final Map<String, InputPort> inputs = new LinkedHashMap<>();
  private final Map<String, OutputPort> outputs = new LinkedHashMap<>();

  private final Runnable endSlice;
  private volatile Semaphore arrivals = new Semaphore(0);
  private volatile boolean pollNeeded;
  private @Nullable Journal journal;
  private boolean muted;

  public Ports(Runnable endSlice) {
    this.endSlice = endSlice;
  }

  /** Messages are untrusted: the receiver must cope with any length and content. */
  public InputPort newInput(String name, Consumer<byte[]> receiver) {
    InputPort port = new InputPort(this, name, receiver);
    inputs.put(name, port);
    return port;
  }

  public OutputPort newOutput(String name) {
    OutputPort port = new OutputPort(this, name);
    outputs.put(name, port);
    return port;
  }

  public Map<String, InputPort> inputs() {
    return Collections.unmodifiableMap(inputs);
  }

  public Map<String, OutputPort> outputs() {
    return Collections.unmodifiableMap(outputs);
  }

  /** An input that is known to exist. */
  public InputPort input(String name) {
    return Objects.requireNonNull(inputs.get(name), name);
  }

  /** An output that is known to exist. */
  public OutputPort output(String name) {
    return Objects.requireNonNull(outputs.get(name), name);
  }

  /** Asks the host something in the middle of an instruction, as semihosting does. */
  public byte[] ask(Supplier<byte[]> host) {
    return journal == null ? host.get() : journal.answer(host);
  }

  public @Nullable Journal journal() {
    return journal;
  }

  public void setJournal(@Nullable Journal journal) {
    this.journal = journal;
  }

  /** While muted, output goes nowhere: for re-executing the past. */
  public void setMuted(boolean muted) {
    this.muted = muted;
  }

  public boolean isMuted() {
    return muted;
  }

  /** Signals that a source has input. Any thread may call it. */
  public void wake() {
    pollNeeded = true;
    if (arrivals.availablePermits() == 0) {
      arrivals.release();
    }
  }

  /** Makes {@link #awaitInput} on either machine return for input to either. */
  public void shareWakeUpsWith(Ports other) {
    arrivals = other.arrivals;
  }

  /** Parks the calling thread until {@link #wake} or the host time-out. */
  public void awaitInput(long timeoutNanos) throws InterruptedException {
    if (arrivals.tryAcquire(timeoutNanos, TimeUnit.NANOSECONDS)) {
      arrivals.drainPermits();
    }
  }

  /** Whether some input may still arrive. */
  public boolean mayReceive() {
    if (nextReplayTick() != Long.MAX_VALUE) {
      return true;
    }
    for (InputPort port : inputs.values()) {
      if (port.mayReceive()) {
        return true;
      }
    }
    return false;
  }

  public long nextReplayTick() {
    return journal != null && journal.isReplaying() ? journal.nextReplayTick() : Long.MAX_VALUE;
  }

  public long nextRecordedInputTick() {
    return journal != null && journal.isReplaying() ? journal.nextInputTick() : Long.MAX_VALUE;
  }

  /** Delivers one waiting message, if there is one. */
  public boolean deliverOne(long now) {
    if (journal != null) {
      journal.atBoundary();
    }
    if (journal != null && journal.isReplaying()) {
      boolean due = journal.nextReplayTick() <= now;
      if (due) {
        journal.replayDue();
      }
      return due;
    }
    if (!pollNeeded) {
      return false;
    }
    pollNeeded = false;
    for (InputPort port : inputs.values()) {
      if (port.deliverWaiting()) {
        pollNeeded = true;
        return true;
      }
    }
    return false;
  }

  void pollSoon() {
    pollNeeded = true;
    endSlice.run();
  }
}
