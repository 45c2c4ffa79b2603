package org.frsim.core.port;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Where messages from outside reach a device: typed bytes, frames, pin levels. */
public final class InputPort {
  private final Ports ports;
  private final String name;
  private final Consumer<byte[]> receiver;
  private final List<Source> sources = new ArrayList<>();
  private BooleanSupplier ready = () -> true;

  InputPort(Ports ports, String name, Consumer<byte[]> receiver) {
    this.ports = ports;
    this.name = name;
    this.receiver = receiver;
  }

  public String name() {
    return name;
  }

  /** For the device: messages wait on the host's side while this is false. */
  public InputPort readyWhen(BooleanSupplier ready) {
    this.ready = ready;
    return this;
  }

  /** For the device: it has made room, so waiting messages are offered after this instruction. */
  public void becameReady() {
    if (!sources.isEmpty()) {
      ports.pollSoon();
    }
  }

  public boolean isReady() {
    return ready.getAsBoolean();
  }

  public void connect(Source source) {
    sources.add(source);
    ports.wake();
  }

  public void disconnect(Source source) {
    sources.remove(source);
  }

  /** Connects and returns a queue that holds up to this many messages. */
  public LiveQueue connectQueue(int capacity) {
    LiveQueue queue = new LiveQueue(ports, capacity);
    connect(queue);
    return queue;
  }

  /**
   * Hands a message to the device now, through the journal. Call it on the board's thread between
   * runs, and only if {@link #isReady}. It is dropped while a journal replays.
   */
  public void deliver(byte[] message) {
    Journal journal = ports.journal();
    if (journal != null) {
      if (journal.isReplaying()) {
        return;
      }
      journal.delivered(this, message);
    }
    receiver.accept(message);
  }

  /** For a journal: hands a recorded message to the device. */
  public void redeliver(byte[] message) {
    receiver.accept(message);
  }

  boolean deliverWaiting() {
    if (!sources.isEmpty() && isReady()) {
      for (Source source : sources) {
        byte[] message = source.poll();
        if (message != null) {
          deliver(message);
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a message may still come. */
  public boolean mayReceive() {
    for (Source source : sources) {
      if (!source.isExhausted()) {
        return isReady();
      }
    }
    return false;
  }
}
