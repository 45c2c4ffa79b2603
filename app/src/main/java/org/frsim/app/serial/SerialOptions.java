package org.frsim.app.serial;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.OutputFiles;
import org.frsim.app.run.Run;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.SerialLines;
import org.frsim.support.Spelling;
import org.frsim.support.Text;

/** The host's ends of the serial ports, and the standard streams of semihosting. */
public final class SerialOptions implements Feature {
  private static final String STDIO = "stdio";
  private static final String NULL = "null";

  /** An end that the user asked for, and the option to blame if it is wrong. */
  private record Choice(String end, Option option) {}

  private final Option uart =
      Option.value(
              "--uart",
              "NAME=END",
              "Connect a serial port to stdio, null, file:PATH, tcp:PORT or pty. Can be repeated. Default: stdio for the board's console, null for the others.")
          .writingAfter("=file:");
  private final Option uart0 =
      Option.value("--uart0", "END", "Short for --uart uart0=END.").writingAfter("file:");
  private final Option uart1 =
      Option.value("--uart1", "END", "Short for --uart uart1=END.").writingAfter("file:");

  private final Option line =
      Option.value(
          "--line",
          "NAME=BAUD,FORMAT",
          "Give a serial port's far end a fixed speed and format, such as uart0=57600,8N1. It then does not wait for the firmware. Can be repeated.");

  @Override
  public List<Option> options() {
    return List.of(uart, uart0, uart1, line);
  }

  @Override
  public void attach(Run run) throws IOException {
    for (String text : line.texts()) {
      try {
        SerialLines.set(run.board().connectors(), text);
      } catch (IllegalArgumentException e) {
        throw line.wrong(String.valueOf(e.getMessage()));
      }
    }
    StreamSink stdout = new StreamSink(run, run.console().out(), "standard output");
    for (EmulatedBoard board : run.boards()) {
      OutputPort out = board.standardOutput();
      OutputPort err = board.standardError();
      if (out != null && err != null) {
        out.connect(stdout);
        err.connect(new StreamSink(run, run.console().err(), "standard error"));
      }
    }
    StandardInput stdin = new StandardInput(run);
    if (!run.isStdinTaken()) {
      run.board().setHostInput(stdin);
    }
    SerialConnector typedTo = null;
    for (Map.Entry<SerialConnector, Choice> entry : choices(run.board()).entrySet()) {
      connect(run, entry.getKey(), entry.getValue(), stdout);
      typedTo = typedTo == null && entry.getValue().end.equals(STDIO) ? entry.getKey() : typedTo;
    }
    if (typedTo != null && !run.isStdinTaken()) {
      stdin.connect(typedTo.toBoard());
    }
  }

  /**
   * The user's choices come before the console's default, as the first stdio gets what is typed.
   */
  private Map<SerialConnector, Choice> choices(EmulatedBoard board) {
    Map<SerialConnector, Choice> choices = new LinkedHashMap<>();
    addShort(choices, board, "uart0", uart0);
    addShort(choices, board, "uart1", uart1);
    for (String text : uart.texts()) {
      int equals = text.indexOf('=');
      if (equals < 0) {
        throw uart.wrong(Text.quoted(text) + " is not NAME=END, such as uart1=tcp:4000");
      }
      String name = text.substring(0, equals);
      SerialConnector port = board.connectors().serialPort(name);
      if (port == null) {
        throw uart.wrong(
            Spelling.unknown(
                "serial port",
                name,
                board.connectors().serialPorts().stream().map(SerialConnector::name).toList()));
      }
      choices.put(port, checked(text.substring(equals + 1), uart));
    }
    SerialConnector console = board.connectors().console();
    if (console != null) {
      choices.putIfAbsent(console, new Choice(STDIO, uart));
    }
    return choices;
  }

  /** On a board without the port, the two ends that open nothing are accepted. */
  private static void addShort(
      Map<SerialConnector, Choice> choices, EmulatedBoard board, String name, Option option) {
    if (option.isSet()) {
      Choice choice = checked(option.text(), option);
      SerialConnector port = board.connectors().serialPort(name);
      if (port != null) {
        choices.put(port, choice);
      } else if (!choice.end.equals(STDIO) && !choice.end.equals(NULL)) {
        throw option.wrong("the board " + board.name() + " has no " + name);
      }
    }
  }

  private static Choice checked(String end, Option option) {
    if (!end.matches("(?s)stdio|null|pty|(file|tcp):.+")) {
      throw option.wrong(Text.quoted(end) + " is not stdio, null, file:PATH, tcp:PORT or pty");
    }
    return new Choice(end, option);
  }

  private static void connect(Run run, SerialConnector port, Choice choice, StreamSink stdout)
      throws IOException {
    String argument = choice.end.substring(choice.end.indexOf(':') + 1);
    if (choice.end.equals(STDIO)) {
      port.fromBoard().connect(stdout);
    } else if (choice.end.startsWith("file:")) {
      OutputFiles.check(argument);
      run.onStart(
          () -> {
            OutputStream file = new FileOutputStream(argument);
            run.onClose(file);
            port.fromBoard().connect(new StreamSink(run, file, argument));
          });
    } else if (choice.end.startsWith("tcp:")) {
      TcpEnd.open(new PeerConnection(run, port), choice.option, argument);
    } else if (choice.end.equals("pty")) {
      PtyEnd.open(new PeerConnection(run, port), choice.option);
    }
  }
}
