package org.frsim.app.serial;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.emulation.semihosting.Semihosting;
import org.jspecify.annotations.Nullable;

/** {@code --uart0} and {@code --uart1}, and the standard streams of host calls. */
public final class SerialOptions implements Feature {
  private final Option uart0 =
      Option.value("--uart0", "END", "stdio (default), null, file:PATH, tcp:PORT or pty.")
          .writingAfter("file:");
  private final Option uart1 =
      Option.value("--uart1", "END", "The same; the default is null.").writingAfter("file:");

  @Override
  public List<Option> options() {
    return List.of(uart0, uart1);
  }

  @Override
  public void attach(Run run) throws IOException {
    StreamSink stdout = new StreamSink(run, run.console().out(), "standard output");
    for (Target board : run.boards()) {
      Map<String, OutputPort> outputs = board.machine().ports().outputs();
      OutputPort out = outputs.get(Semihosting.STDOUT_PORT);
      OutputPort err = outputs.get(Semihosting.STDERR_PORT);
      if (out != null && err != null) {
        out.connect(stdout);
        err.connect(new StreamSink(run, run.console().err(), "standard error"));
      }
    }
    StandardInput stdin = new StandardInput(run);
    if (!run.isStdinTaken()) {
      run.board().setHostInput(stdin);
    }
    // Typing goes to the UART that asks for stdio, before the one that has it by default.
    boolean secondReads = !uart0.isSet() && uart1.text("").equals("stdio");
    connect(run, "uart1", uart1, "null", stdout, secondReads ? stdin : null);
    connect(run, "uart0", uart0, "stdio", stdout, secondReads ? null : stdin);
  }

  private static void connect(
      Run run,
      String uart,
      Option option,
      String usual,
      StreamSink stdout,
      @Nullable StandardInput stdin)
      throws IOException {
    String end = option.text(usual);
    String kind = end.substring(0, end.indexOf(':') + 1);
    String rest = end.substring(kind.length());
    if (!List.of("stdio", "null", "pty").contains(end)
        && (rest.isEmpty() || !List.of("file:", "tcp:").contains(kind))) {
      throw option.wrong(Text.quoted(end) + " is not stdio, null, file:PATH, tcp:PORT or pty");
    }
    InputPort rx = run.machine().ports().inputs().get(uart + ".rx");
    OutputPort tx = run.machine().ports().outputs().get(uart + ".tx");
    if (rx == null || tx == null) {
      if (!end.equals("stdio") && !end.equals("null")) {
        throw option.wrong("the board " + run.board().name() + " has no " + uart);
      }
    } else if (end.equals("stdio")) {
      tx.connect(stdout);
      if (stdin != null && !run.isStdinTaken()) {
        stdin.connect(rx);
      }
    } else if (kind.equals("file:")) {
      OutputStream file = new FileOutputStream(rest);
      run.onClose(file);
      tx.connect(new StreamSink(run, file, rest));
    } else if (kind.equals("tcp:")) {
      TcpEnd.open(new Line(run, uart, rx, tx), option, rest);
    } else if (end.equals("pty")) {
      PtyEnd.open(new Line(run, uart, rx, tx), option);
    }
  }
}
