package org.frsim.app.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** The program's standard streams. Input and output are unbuffered. */
public final class Console {
  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final boolean isProcess;
  private volatile boolean outMidLine;
  private volatile boolean errMidLine;

  public Console(InputStream in, OutputStream out, PrintStream err, boolean isProcess) {
    this.in = in;
    this.out = out;
    this.err = err;
    this.isProcess = isProcess;
  }

  public static Console ofProcess() {
    return new Console(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        System.err,
        true);
  }

  public InputStream in() {
    return in;
  }

  public OutputStream out() {
    return out;
  }

  public PrintStream err() {
    return err;
  }

  /** Whether the streams are the process's own, so that a terminal or a signal may reach them. */
  public boolean isProcess() {
    return isProcess;
  }

  /** Whether standard input and output are both a terminal, so that a person is probably there. */
  @SuppressWarnings(
      "SystemConsoleNull") // Java 22 to 24, where a pipe has a console too, are asked below.
  public boolean isTerminal() {
    java.io.Console console = isProcess ? System.console() : null;
    try {
      return console != null
          && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  /** Writes a line of a command's result to stdout, with any control characters made visible. */
  public void print(String line) {
    write(Text.printable(line) + System.lineSeparator());
  }

  /** Writes text of our own to stdout as it is. */
  void write(String text) {
    try {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      // Java tells EPIPE from other failures only by its text.
      if ("Broken pipe".equals(e.getMessage())) {
        throw new ReaderGoneException(e);
      }
      throw new UsageException("cannot write to standard output: " + Text.cause(e), e);
    }
  }

  /** As {@link #print}, but first ends a line that the firmware has left unfinished there. */
  public void printOnOwnLine(String line) {
    boolean endsFirmwaresLine = outMidLine;
    outMidLine = false;
    print(endsFirmwaresLine ? "\n" + line : line);
  }

  /**
   * Writes one of frsim's own messages to stderr, with any control characters in it made visible.
   */
  public void say(String message) {
    printToErr("frsim: " + Text.printable(message));
  }

  /** Writes to stderr on a line of its own, even if the firmware has left one unfinished there. */
  public void printToErr(String line) {
    boolean endsFirmwaresLine = errMidLine || (outMidLine && streamsAreOne());
    errMidLine = false;
    outMidLine = false;
    err.println(endsFirmwaresLine ? System.lineSeparator() + line : line);
  }

  /** Notes the last byte of what the firmware has written to a stream. */
  public void firmwareWrote(OutputStream stream, byte last) {
    if (stream.equals(out)) {
      outMidLine = last != '\n';
    } else if (stream.equals(err)) {
      errMidLine = last != '\n';
    }
  }

  private boolean streamsAreOne() {
    try {
      return isProcess && Files.isSameFile(Path.of("/dev/stdout"), Path.of("/dev/stderr"));
    } catch (IOException noSuchDevices) {
      return false;
    }
  }
}
