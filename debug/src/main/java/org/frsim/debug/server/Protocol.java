package org.frsim.debug.server;

import java.io.InputStream;
import java.io.OutputStream;
import org.frsim.debug.Debugger;

/** One way of talking to a client. */
@FunctionalInterface
public interface Protocol {
  /** How a client left. */
  enum Parting {
    /** The connection ended; the board waits for the next client. */
    DROPPED,
    /** The board runs on until the next client comes. */
    DETACHED,
    /** The run is over. */
    ENDED
  }

  /** Serves one client on the board's thread. */
  Parting serve(Debugger debugger, InputStream in, OutputStream out) throws InterruptedException;
}
