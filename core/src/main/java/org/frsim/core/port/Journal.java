package org.frsim.core.port;

import java.util.function.Supplier;

/**
 * Records what enters a machine, or plays it back. Board time alone places an entry: messages are
 * delivered between instructions, after the events due by then and before any interrupt is taken.
 */
public interface Journal {
  /** While true, the sources are not polled and input comes from {@link #replayDue} alone. */
  boolean isReplaying();

  /** A message is about to reach the port, at the present board time. */
  void delivered(InputPort port, byte[] message);

  /** The machine is between instructions with no event due, so its state may be saved. */
  default void atBoundary() {}

  /** The tick of the next recorded message, or {@link Long#MAX_VALUE} if none is left. */
  long nextInputTick();

  /** The earlier of {@link #nextInputTick} and the tick at which replaying ends. */
  long nextReplayTick();

  /** Replays the one message due at {@link #nextReplayTick}, with {@link InputPort#redeliver}. */
  void replayDue();

  /**
   * The result of a semihosting call. It is asked of the host and recorded, or taken from the
   * recording during a replay.
   */
  byte[] answer(Supplier<byte[]> host);
}
