package org.frsim.system.support;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program under way, whose output is gathered as it comes. Closing kills it. */
public final class Running implements AutoCloseable {
  private static final int LOOK_MILLIS = 10;

  private final String command;
  private final Process process;
  private final Duration timeout;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final List<Thread> readers;

  Running(String command, Process process, Duration timeout) {
    this.command = command;
    this.process = process;
    this.timeout = timeout;
    readers = List.of(gather(process.getInputStream(), out), gather(process.getErrorStream(), err));
  }

  public Process process() {
    return process;
  }

  public String out() {
    return out.toString(StandardCharsets.UTF_8);
  }

  public String err() {
    return err.toString(StandardCharsets.UTF_8);
  }

  public void type(String text) {
    if (!text.isEmpty()) {
      try {
        process.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
      } catch (IOException e) {
        throw failure("stopped reading");
      }
    }
  }

  /** Waits until stdout holds a match. */
  public Matcher awaitOut(String regex) {
    return await(regex, this::out);
  }

  /** Waits until stderr holds a match, such as the port that a server got. */
  public Matcher awaitErr(String regex) {
    return await(regex, this::err);
  }

  /** Sends a signal by name. INT needs a program started by {@code env --default-signal=INT}. */
  public void signal(String name) {
    Tool.of("sh", "-c", "kill -" + name + " " + process.pid()).run().check();
  }

  /** Closes its input and waits for it to end. */
  public Result finish() {
    try {
      process.getOutputStream().close();
      if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
        throw failure("did not end");
      }
      for (Thread reader : readers) {
        reader.join(timeout.toMillis());
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
    return new Result(command, process.exitValue(), out(), err());
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private Matcher await(String regex, Supplier<String> text) {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (true) {
      boolean mayGrow = readers.stream().anyMatch(Thread::isAlive);
      Matcher match = Pattern.compile(regex).matcher(text.get());
      if (match.find()) {
        return match;
      }
      if (!mayGrow || System.nanoTime() > deadline) {
        throw failure("never printed " + regex);
      }
      try {
        Thread.sleep(LOOK_MILLIS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private AssertionError failure(String what) {
    return new AssertionError(command + " " + what + "\n" + out() + err());
  }

  private static Thread gather(InputStream from, OutputStream to) {
    Thread thread =
        new Thread(
            () -> {
              try {
                from.transferTo(to);
              } catch (IOException killed) {
                // What came before is kept.
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
