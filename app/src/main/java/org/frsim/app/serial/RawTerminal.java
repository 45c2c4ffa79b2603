package org.frsim.app.serial;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.app.run.Run;

/**
 * Makes the terminal pass each key on as it is typed, with no echo, until the program ends. Ctrl-C
 * still ends it. It uses {@code stty}, which knows each system's terminal structure.
 */
final class RawTerminal {
  private static final int FILE_TYPE = 0xF000;
  private static final int CHARACTER_DEVICE = 0x2000;

  private RawTerminal() {}

  static boolean isDevice(Path stdin) {
    try {
      return ((Integer) Files.getAttribute(stdin, "unix:mode") & FILE_TYPE) == CHARACTER_DEVICE;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /**
   * Whether standard input is the terminal of a shell that runs this process as a background job.
   * Reading or changing it would stop the process. This can be detected only on Linux, through
   * /proc.
   */
  static boolean isOutOfReach(Path stdin) {
    try {
      String status = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
      // After the name: state, parent, group, session, terminal, and its foreground group.
      String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", 7);
      return !fields[4].equals("0")
          && !fields[2].equals(fields[5])
          && fields[4].equals(Files.getAttribute(stdin, "unix:rdev").toString());
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Returns false if standard input is no terminal. */
  static boolean enter(Run run) {
    try {
      String saved = stty("-g");
      run.onClose(() -> restore(saved));
      stty(
          "-icanon", "-echo", "-icrnl", "-ixon", "-iexten", "min", "1", "time", "0", "susp",
          "undef", "quit", "undef");
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static void restore(String saved) {
    try {
      stty(saved);
    } catch (IOException hungUp) {
      // There is no terminal left to restore.
    }
  }

  private static String stty(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, "stty");
    Process stty =
        new ProcessBuilder(command)
            .redirectInput(Redirect.INHERIT)
            .redirectError(Redirect.DISCARD)
            .start();
    String output = new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
    if (stty.onExit().join().exitValue() != 0) {
      throw new IOException("stty failed");
    }
    return output.strip();
  }
}
