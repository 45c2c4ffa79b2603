package org.frsim.api;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A virtual board with its firmware loaded. It stands still until a method runs it, and does
 * exactly the same on every run. Use it from one thread at a time; different boards share nothing.
 *
 * <pre>{@code
 * try (Board board = Board.builder().image("firmware.elf").build()) {
 *   board.uart(0).expect("ready");
 *   board.uart(0).type("quit\n");
 *   assertEquals(0, board.runToExit());
 * }
 * }</pre>
 *
 * <p>All times are board time. A method that waits runs the board, and throws {@link
 * ExpectationError} if the {@linkplain #setTimeout time-out} passes or the firmware stops first. A
 * wrong name or value gives {@link FrsimException}.
 *
 * <p>Only frsim implements the interfaces of this package, and a release may add methods to them.
 */
public interface Board extends AutoCloseable {
  /** Starts describing a board. */
  static BoardBuilder builder() {
    return new BoardBuilder();
  }

  /** Such as {@code mb91403}, or its name in the board file. */
  String name();

  /** The board time since power-on. */
  Duration time();

  /** The instructions run since power-on. */
  long instructions();

  /** The CPU cycles since power-on, without those asleep. */
  long cycles();

  /** Sets how long each wait may take. It starts at 10 seconds. */
  void setTimeout(Duration timeout);

  /**
   * Runs for a time, or until the firmware exits with 0 or stops for good.
   *
   * @throws ExpectationError if it exits with another status, crashes, or breaks a rule on a strict
   *     board
   */
  void runFor(Duration time);

  /**
   * Waits for a condition, which is tested every 100 microseconds, or each millisecond while idle.
   */
  void runUntil(BooleanSupplier condition);

  /** Waits until the CPU is about to run the first instruction of a function. */
  void runTo(String function);

  /** Waits until the firmware exits, and returns its status. */
  int runToExit();

  /** Pulses the reset pin. Memories keep their content, and time goes on. */
  void reset();

  /** The far end of UART 0 or 1. */
  Terminal uart(int number);

  /** The standard streams of host calls, with output and errors together. */
  Terminal stdio();

  /** The far end of the Ethernet cable, frame by frame. */
  Ethernet ethernet();

  /** {@code PA0} to {@code PA3}, {@code PB0} to {@code PB21}, {@code INT6} or {@code INT7}. */
  Pin pin(String name);

  /** An LED, such as {@code led0}. */
  Led led(String name);

  /** A button, such as {@code button0}. */
  Button button(String name);

  /** The I2C bus. */
  I2c i2c();

  /** The host processor's side of the External IF. */
  HostInterface hostInterface();

  /** Memory and device registers, as a debugger sees them. */
  Memory memory();

  /** A CPU register: {@code r0} to {@code r15}, pc, ps, tbr, rp, ssp, usp, mdh or mdl. */
  int register(String name);

  /** Calls the action each time that the firmware is about to run a function. */
  Hook onCall(String function, Consumer<Call> action);

  /** Calls the action after each read or write of a range of addresses, by the CPU or DMA. */
  Hook onAccess(int address, int length, Consumer<MemoryAccess> action);

  /** A line for each place where a chip rule was broken, which starts with the rule's name. */
  List<String> brokenRules();

  /** Saves the board as it is now. */
  Snapshot snapshot();

  /** A new board in the same state: short for {@code snapshot().fork()}. */
  Board fork();

  /** For a person to read: the latest output and frames, broken rules and a backtrace. */
  String report();

  /** Releases the host files that the board holds. */
  @Override
  void close();
}
