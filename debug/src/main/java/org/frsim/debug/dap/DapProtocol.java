package org.frsim.debug.dap;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inbox;
import org.frsim.debug.server.Protocol;
import org.frsim.support.Daemon;

/** Serves an editor. A thread reads its requests, and the board's thread answers them in order. */
public final class DapProtocol implements Protocol {
  @Override
  public Parting serve(Debugger debugger, InputStream in, OutputStream out)
      throws InterruptedException {
    try (DapSession session = new DapSession(debugger, out)) {
      Daemon.start("dap", new Listener(new MessageReader(in), session, debugger.inbox()));
      while (!session.execution().hasParted() && !debugger.isCancelled()) {
        if (!session.move()) {
          debugger.inbox().awaitOne();
        }
      }
      return session.execution().parting();
    }
  }

  private static final class Listener implements Daemon {
    private final MessageReader reader;
    private final DapSession session;
    private final Execution execution;
    private final Inbox inbox;

    Listener(MessageReader reader, DapSession session, Inbox inbox) {
      this.reader = reader;
      this.session = session;
      this.inbox = inbox;
      execution = session.execution();
    }

    @Override
    public void run() {
      try {
        for (String message = reader.next(); message != null; message = reader.next()) {
          String text = message;
          onBoardThread(() -> session.handle(text));
        }
      } catch (IOException e) {
        onBoardThread(() -> execution.say(e.getMessage() + "\n"));
      } finally {
        onBoardThread(() -> execution.part(Parting.DROPPED));
      }
    }

    /** Waiting for each request holds back a client that floods. */
    private void onBoardThread(Runnable task) {
      if (!execution.hasParted()) {
        inbox
            .submit(
                () -> {
                  if (!execution.hasParted()) {
                    task.run();
                  }
                  return true;
                })
            .exceptionally(failure -> false)
            .join();
      }
    }
  }
}
