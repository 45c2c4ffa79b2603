package org.frsim.net;

import java.util.Random;
import java.util.function.Consumer;

/** One direction of a link: it carries frames to a receiver, with the link's faults. */
public final class Wire implements Consumer<byte[]> {
  static final int MAX_IN_FLIGHT = 16_384;

  private final NetScheduler timeline;
  private final NetLog log;
  private final Faults faults;
  private final Consumer<byte[]> receiver;
  private final Consumer<byte[]> damaged;
  private final Random random;
  private int inFlight;

  /**
   * @param number wires with the same faults but different numbers fail independently
   * @param damaged takes the frames that arrive with a flipped bit, and so with a wrong FCS
   */
  public Wire(
      NetScheduler timeline,
      NetLog log,
      Faults faults,
      int number,
      Consumer<byte[]> receiver,
      Consumer<byte[]> damaged) {
    this.damaged = damaged;
    this.timeline = timeline;
    this.log = log;
    this.faults = faults;
    this.receiver = receiver;
    // Random's sequence is fixed by its specification, but nearby seeds start alike.
    long mixed = (faults.seed() * 0x9E3779B97F4A7C15L + number + 1) * 0xBF58476D1CE4E5B9L;
    random = new Random(mixed ^ mixed >>> 31);
  }

  @Override
  public void accept(byte[] frame) {
    if (!Ethernet.admits(frame.length, log)) {
      return;
    }
    if (happens(faults.loss())) {
      log.dropped("lost on the link, as asked");
      return;
    }
    if (inFlight == MAX_IN_FLIGHT) {
      log.dropped("too many frames in flight on the link");
      return;
    }
    boolean intact = !happens(faults.corruption());
    byte[] arriving = intact ? frame : withFlippedBit(frame);
    long jitter = (long) (random.nextDouble() * faults.jitterNanos());
    inFlight++;
    timeline.newTimer(() -> arrive(arriving, intact)).after(faults.delayNanos() + jitter);
  }

  private void arrive(byte[] frame, boolean intact) {
    inFlight--;
    (intact ? receiver : damaged).accept(frame);
  }

  private boolean happens(double share) {
    return share > 0 && random.nextDouble() < share;
  }

  private byte[] withFlippedBit(byte[] frame) {
    byte[] copy = frame.clone();
    int bit = random.nextInt(copy.length * 8);
    copy[bit / 8] = (byte) (copy[bit / 8] ^ 1 << bit % 8);
    return copy;
  }
}
