package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inbox;
import org.frsim.debug.monitor.Monitor;
import org.frsim.support.Text;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Size;
import org.jline.terminal.Sized;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Commands from a terminal, with editing, completion and history. Ctrl-C halts the board. */
final class TerminalLines implements MonitorDriver.Lines {
  private final Terminal terminal;
  private final LineReader reader;
  private final Monitor monitor;

  private TerminalLines(Terminal terminal, Monitor monitor, Inbox inbox) {
    this.terminal = terminal;
    this.monitor = monitor;
    reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new DefaultParser().escapeChars(null).quoteChars(new char[0]))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .variable(
                LineReader.HISTORY_FILE, Path.of(System.getProperty("user.home"), ".frsim_history"))
            .completer(
                (ignored, line, candidates) ->
                    inbox
                        .submit(
                            () -> monitor.completions(line.words().subList(0, line.wordIndex())))
                        .join()
                        .stream()
                        .map(word -> new Candidate(Text.printable(word)))
                        .forEach(candidates::add))
            .build();
  }

  /** Null unless both standard input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Where a pipe has a console too, JLine refuses it below.
  static @Nullable TerminalLines open(Monitor monitor, Debugger debugger) throws IOException {
    if (System.console() == null) {
      return null;
    }
    Terminal terminal;
    try {
      terminal =
          TerminalBuilder.builder()
              .system(true)
              .dumb(false)
              // Querying the terminal for this feature would swallow what is typed meanwhile.
              .graphemeCluster(false)
              .systemOutput(TerminalBuilder.SystemOutput.SysOut)
              .build();
    } catch (IllegalStateException notATerminal) {
      return null;
    }
    if (terminal.getSize().getColumns() == 0) {
      // The terminal reports no size, as under script or docker, so the prompt would not fit.
      terminal.setSize((Sized) Size.of(80, 24));
    }
    terminal.handle(Terminal.Signal.INT, signal -> debugger.interrupt());
    return new TerminalLines(terminal, monitor, debugger.inbox());
  }

  @Override
  public @Nullable String next() {
    while (true) {
      try {
        return reader.readLine(monitor.isReadingCommands() ? ">" : "(frsim) ");
      } catch (UserInterruptException e) {
        // Ctrl-C at the prompt only drops the line.
      } catch (EndOfFileException e) {
        return null;
      }
    }
  }

  @Override
  public void close() throws IOException {
    terminal.close();
  }
}
