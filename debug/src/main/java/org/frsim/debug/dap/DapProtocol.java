package org.frsim.debug.dap;

import java.io.InputStream;
import java.io.OutputStream;
import org.frsim.debug.Debugger;
import org.frsim.debug.server.Protocol;

/** Serves an editor, either on a run that exists or on runs that the editor launches. */
public final class DapProtocol implements Protocol {
  private final Runnable beforeEnd;

  /**
   * {@code beforeEnd} runs just before the editor learns that the session is over. An editor that
   * started this process may answer that news with a signal.
   */
  public DapProtocol(Runnable beforeEnd) {
    this.beforeEnd = beforeEnd;
  }

  @Override
  public Parting serve(Debugger debugger, InputStream in, OutputStream out)
      throws InterruptedException {
    try (DapSession session = new DapSession(out, null, beforeEnd)) {
      session.open(debugger);
      return session.serve(in);
    }
  }

  /** Returns when the editor disconnects or closes its stream. */
  public void serve(Launcher launcher, InputStream in, OutputStream out)
      throws InterruptedException {
    try (DapSession session = new DapSession(out, launcher, beforeEnd)) {
      session.serve(in);
    }
  }
}
