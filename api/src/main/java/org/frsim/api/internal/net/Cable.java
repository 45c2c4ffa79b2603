package org.frsim.api.internal.net;

import java.util.function.Consumer;
import java.util.function.Function;
import org.frsim.devices.lan.Damage;
import org.frsim.devices.lan.Lan;
import org.frsim.net.Faults;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.Wire;

/** A board's Ethernet cable, with its faults. */
final class Cable {
  private static final int MAX_WAITING = 1024;

  private final NetScheduler timeline;
  private final NetLog log;
  private final int number;
  private final Station.Inbox inbox;
  private final Consumer<byte[]> farEnd;
  private Wire fromBoard;
  private Wire toBoard;

  /** {@code socket} is told how to reach the board, and returns where the board's frames go. */
  Cable(
      Station station,
      NetScheduler timeline,
      NetLog log,
      int number,
      Faults faults,
      Function<Consumer<byte[]>, Consumer<byte[]>> socket) {
    this.timeline = timeline;
    this.log = log;
    this.number = number;
    inbox = station.newInbox(MAX_WAITING, Lan.RECEIVE_PORT, Lan.DAMAGED_PORT);
    farEnd = socket.apply(this::sendToBoard);
    setFaults(faults);
    station.onOutput(Lan.TRANSMIT_PORT, frame -> fromBoard.accept(frame));
  }

  void sendToBoard(byte[] frame) {
    toBoard.accept(frame);
  }

  void setFaults(Faults faults) {
    fromBoard =
        new Wire(
            timeline,
            log,
            faults,
            2 * number,
            farEnd,
            frame -> log.dropped("corrupted on the link, as asked"));
    toBoard =
        new Wire(
            timeline,
            log,
            faults,
            2 * number + 1,
            frame -> arrive(Lan.RECEIVE_PORT, frame),
            frame -> arrive(Lan.DAMAGED_PORT, Damage.CRC.message(frame)));
  }

  private void arrive(String port, byte[] message) {
    if (!inbox.offer(port, message)) {
      log.dropped("sent faster than the board's wire carries");
    }
  }
}
