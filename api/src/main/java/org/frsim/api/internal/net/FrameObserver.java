package org.frsim.api.internal.net;

import org.frsim.api.internal.Target;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.Verdict;

/** Sees frames pass, on the board's thread. It must leave them unchanged. */
public interface FrameObserver {
  void passed(long nanos, byte[] frame);

  /** Shows an observer the frames on a board's cable, in both directions, each at its last bit. */
  static void watchCable(Target board, FrameObserver observer) {
    Scheduler time = board.machine().scheduler();
    Station.output(board, Lan.TRANSMIT_PORT)
        .connect(frame -> observer.passed(time.nowNanos(), frame));
    Station.output(board, Lan.VERDICT_PORT)
        .connect(
            message -> {
              Verdict verdict = Verdict.decode(message);
              if (verdict.cameByCable()) {
                observer.passed(time.nowNanos(), verdict.frame());
              }
            });
  }
}
