package org.frsim.system.support;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A call of an outside program. Each argument is turned into text. */
public final class Tool {
  private final ProcessBuilder process = new ProcessBuilder();
  private Duration timeout = Duration.ofMinutes(5);

  private Tool() {
    // Each of these would change a test's heap, and the JVM announces its own on stderr.
    process
        .environment()
        .keySet()
        .removeAll(
            List.of(
                "FRSIM_JAVA_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS"));
  }

  public static Tool of(Object... command) {
    return new Tool().with(command);
  }

  public Tool with(Object... arguments) {
    Stream.of(arguments).map(String::valueOf).forEach(process.command()::add);
    return this;
  }

  public Tool in(Path directory) {
    process.directory(directory.toFile());
    return this;
  }

  public Tool environment(String name, Object value) {
    process.environment().put(name, String.valueOf(value));
    return this;
  }

  /** Standard input comes from this file instead of a pipe. */
  public Tool input(Path file) {
    process.redirectInput(file.toFile());
    return this;
  }

  /** How long any one wait may take before the test fails. */
  public Tool timeout(Duration timeout) {
    this.timeout = timeout;
    return this;
  }

  /** Starts it, with its input pipe open. */
  public Running start() {
    try {
      return new Running(String.join(" ", process.command()), process.start(), timeout);
    } catch (IOException e) {
      throw new AssertionError("this suite needs " + process.command().get(0), e);
    }
  }

  /** Runs it to its end with no input. */
  public Result run() {
    return run("");
  }

  /** Runs it to its end with this text on a pipe. */
  public Result run(String input) {
    try (Running running = start()) {
      running.type(input);
      return running.finish();
    }
  }
}
