package org.frsim.app.debug;

import java.io.IOException;
import java.util.function.Consumer;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Run;
import org.frsim.debug.Debugger;
import org.frsim.debug.dap.DapProtocol;
import org.frsim.debug.gdb.GdbProtocol;
import org.frsim.debug.server.DebugServer;
import org.frsim.support.Text;

/**
 * Puts a run under a debugger's client: that of {@code --gdb}, {@code --dap} or {@code frsim dap}.
 */
final class Servers {
  private Servers() {}

  static void handToEditor(Run run, Consumer<Debugger> editor) {
    run.takeStdin();
    run.setDriver(
        () -> {
          editor.accept(Debuggers.of(run));
          return Debuggers.ending(run);
        });
  }

  static void listen(Run run, Option port, boolean gdb) {
    DebugServer server;
    try {
      server = new DebugServer(port.port());
    } catch (IOException e) {
      throw port.wrong("cannot listen on port " + port.text() + ": " + Text.cause(e));
    }
    run.onClose(server);
    run.setDriver(
        () -> {
          Debugger debugger = Debuggers.of(run);
          if (gdb) {
            debugger.fixSelection();
          }
          run.console()
              .say(
                  "waiting for a "
                      + (gdb ? "GDB" : "DAP")
                      + " client on 127.0.0.1:"
                      + server.port());
          try {
            server.serve(
                debugger, gdb ? new GdbProtocol(run.console()::say) : dapProtocol(run, debugger));
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          return Debuggers.ending(run);
        });
  }

  /** Once the session is over, a signal ends the run with the status that it would have had. */
  private static DapProtocol dapProtocol(Run run, Debugger debugger) {
    return new DapProtocol(
        () -> EditorSignals.onSignal(run.console(), () -> debugger.cancelWhen(() -> true)));
  }
}
