package org.frsim.app.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Text;

/**
 * The program's standard streams. Input and output are unbuffered.
 *
 * @param isProcess whether they are the process's own, so that a terminal or a signal may reach
 *     them
 */
public record Console(InputStream in, OutputStream out, PrintStream err, boolean isProcess) {
  public static Console ofProcess() {
    return new Console(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        System.err,
        true);
  }

  /** Writes a line of a command's result to stdout, with any control characters made visible. */
  public void print(String line) {
    try {
      out.write((Text.printable(line) + System.lineSeparator()).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      // Java tells EPIPE from other failures only by its text.
      if ("Broken pipe".equals(e.getMessage())) {
        throw new ReaderGoneException(e);
      }
      throw new FrsimException("cannot write to standard output: " + Text.cause(e), e);
    }
  }

  /** Writes a message of ours to stderr, with any control characters in it made visible. */
  public void say(String message) {
    err.println("frsim: " + Text.printable(message));
  }
}
