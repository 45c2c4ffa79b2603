package org.frsim.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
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

  /** The CPU cycles since power-on, not counting time in sleep or stop mode. */
  long cycles();

  /** Sets how long each wait may take. It starts at 10 seconds. */
  void setTimeout(Duration timeout);

  /**
   * Runs for a time, or until the firmware exits with 0 or hangs.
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

  /** Waits until the CPU is about to run the instruction at an address. */
  void runTo(int address);

  /**
   * Runs one instruction. If an interrupt is due, that is the first of its handler, and if the CPU
   * is asleep, this waits until it wakes.
   */
  void step();

  /** Why the board last stopped running. Empty until it has run. */
  Optional<StopCause> stopCause();

  /** Waits until the firmware exits, and returns its status. */
  int runToExit();

  /** Pulses the reset pin. Memories keep their contents, and board time is not reset. */
  void reset();

  /** Pulses the CPU's NMI input. The handler is entered once the board runs. */
  void nmi();

  /** The far end of the serial port with this number, such as UART 0. */
  Terminal uart(int number);

  /** The far end of a serial port by its name, such as {@code uart0}. */
  Terminal uart(String name);

  /** The board's console: its main serial port or, if it has none, {@link #stdio}. */
  Terminal console();

  /** The standard streams of semihosting (host calls), with output and errors together. */
  Terminal stdio();

  /** The far end of the Ethernet cable, frame by frame. */
  Ethernet ethernet();

  /** One of the pins, such as {@code PA0}. */
  Pin pin(String name);

  /** An LED, such as {@code led0}. */
  Led led(String name);

  /** A button, such as {@code button0}. */
  Button button(String name);

  /** The I2C bus. */
  I2c i2c();

  /** The host processor's side of the External IF. */
  HostInterface hostInterface();

  /** A device's raw port, named {@code DEVICE.PORT}. */
  Port port(String name);

  /** Memory and device registers, as a debugger sees them. */
  Memory memory();

  /** A CPU register: {@code r0} to {@code r15}, pc, ps, tbr, rp, ssp, usp, mdh or mdl. */
  int register(String name);

  /** Sets a CPU register. A hook may do so too, but should use {@link Call} to skip a function. */
  void setRegister(String name, int value);

  /** Calls the action each time that the firmware is about to run a function. */
  Hook onCall(String function, Consumer<Call> action);

  /** The same for the function, or any instruction, at an address. */
  Hook onCall(int address, Consumer<Call> action);

  /** Calls the action after each read or write of a range of addresses, by the CPU or DMA. */
  Hook onAccess(int address, int length, Consumer<MemoryAccess> action);

  /** A line for each place where a chip rule was broken, which starts with the rule's name. */
  List<String> brokenRules();

  /** The same places as {@link #brokenRules}, as objects. */
  List<BrokenRule> ruleViolations();

  /** Saves the board as it is now. */
  Snapshot snapshot();

  /** A new board in the same state: short for {@code snapshot().fork()}. */
  Board fork();

  /** A readable report of the latest output and frames, the broken rules and a backtrace. */
  String report();

  /** Releases the host files that the board holds. */
  @Override
  void close();
}
