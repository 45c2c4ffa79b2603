package org.frsim.net;

/**
 * What goes wrong on a link, in each direction. The same seed gives the same faults.
 *
 * @param loss the fraction of frames that are lost, from 0 to 1
 * @param corruption the fraction of frames in which one bit flips, from 0 to 1
 * @param delayNanos added to every frame's latency
 * @param jitterNanos the largest random delay that is added on top, so frames may overtake each
 *     other
 */
public record Faults(double loss, double corruption, long delayNanos, long jitterNanos, long seed) {
  public static final Faults NONE = new Faults(0, 0, 0, 0, 0);
  public static final long MAX_DELAY = 60 * NetScheduler.SECOND;

  public Faults {
    if (!(loss >= 0 && loss <= 1 && corruption >= 0 && corruption <= 1)) {
      throw new NetException("loss and corruption must be from 0% to 100%");
    }
    if (Math.min(delayNanos, jitterNanos) < 0 || Math.max(delayNanos, jitterNanos) > MAX_DELAY) {
      throw new NetException("delay and jitter must be from 0s to 60s");
    }
  }
}
