package org.frsim.app.serial;

import java.io.InputStream;
import java.io.OutputStream;
import org.frsim.app.run.Run;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.support.Daemon;

/**
 * Connects a serial port to a peer that may disconnect and reconnect, such as a terminal program.
 */
final class PeerConnection {
  private final Run run;
  private final String uart;
  private final InputPump pump;
  private final OutputQueue outbox = new OutputQueue();

  PeerConnection(Run run, SerialConnector port) {
    this.run = run;
    uart = port.name();
    pump = new InputPump(run.machine().ports());
    port.toBoard().connect(pump);
    port.fromBoard().connect(outbox);
  }

  /**
   * Tells the user where the line is.
   *
   * @param end closed when the run is over and the peer has had the last output
   */
  void announce(String address, AutoCloseable end) {
    run.onClose(end);
    run.onClose(this::finish);
    run.markLive();
    run.console().say(uart + " is on " + address);
  }

  String name() {
    return uart;
  }

  /**
   * Sends the board's output to this peer from now on, and forwards the peer's input until it ends.
   */
  void serve(InputStream in, OutputStream out) throws InterruptedException {
    outbox.setPeer(out);
    Daemon.start(uart + "-out", () -> outbox.sendTo(out));
    pump.carry(in);
  }

  private void finish() throws InterruptedException {
    long dropped = outbox.drain();
    if (dropped > 0) {
      run.console().say(uart + ": dropped " + dropped + " bytes of output that nobody read");
    }
  }
}
