package org.frsim.emulation.semihosting;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.TrapHandler;
import org.frsim.core.port.OutputPort;

/**
 * Serves {@code INT #10} as newlib expects: the call's number in R0, its arguments in R4 to R6, and
 * its result in R4, which is -1 on failure.
 */
public final class Semihosting implements TrapHandler {
  public static final String STDOUT_PORT = "host.stdout";
  public static final String STDERR_PORT = "host.stderr";

  /** A longer read or write is a short one, as POSIX allows. */
  static final int MAX_TRANSFER = 1 << 20;

  private static final int MAX_PATH = 4096;
  private static final int VECTOR = 10;
  private static final int FAILED = -1;

  private static final int EXIT = 1;
  private static final int OPEN = 2;
  private static final int CLOSE = 3;
  private static final int READ = 4;
  private static final int WRITE = 5;
  private static final int LSEEK = 6;
  private static final int UNLINK = 7;
  private static final int GETPID = 8;
  private static final int TIME = 18;
  private static final int GETTIMEOFDAY = 19;
  private static final int TIMES = 20;

  private final Machine machine;
  private final Bus bus;
  private final Host host;
  private final OutputPort stdout;
  private final OutputPort stderr;

  private Semihosting(Machine machine, Host host) {
    this.machine = machine;
    this.bus = machine.bus();
    this.host = host;
    stdout = machine.ports().newOutput(STDOUT_PORT);
    stderr = machine.ports().newOutput(STDERR_PORT);
  }

  public static void install(Machine machine, Host host) {
    machine.setTrapHandler(new Semihosting(machine, host));
  }

  @Override
  public boolean mayHandle(int vector) {
    return vector == VECTOR;
  }

  @Override
  public boolean handle(int vector) {
    if (!mayHandle(vector)) {
      return false;
    }
    Cpu cpu = machine.cpu();
    if (cpu.get(0) == EXIT) {
      machine.exit(cpu.get(4));
    } else {
      cpu.set(4, call(cpu.get(0), cpu.get(4), cpu.get(5), cpu.get(6)));
    }
    return true;
  }

  private int call(int number, int first, int second, int third) {
    return switch (number) {
      case OPEN -> withPath(first, path -> host.open(path, second));
      case CLOSE -> first >= 0 && first <= 2 ? 0 : ask(() -> host.close(first));
      case READ -> read(first, second, third);
      case WRITE -> write(first, second, third);
      case LSEEK -> ask(() -> host.seek(first, second, third));
      case UNLINK -> withPath(first, host::unlink);
      case GETPID -> 1;
      case TIME -> first == 0 || storeWords(first, seconds()) ? seconds() : FAILED;
      case GETTIMEOFDAY -> storeWords(first, seconds(), (int) (micros() % 1_000_000)) ? 0 : FAILED;
      case TIMES -> first == 0 || storeWords(first, millis(), 0, 0, 0) ? millis() : FAILED;
      default -> FAILED;
    };
  }

  private int read(int descriptor, int address, int requested) {
    int length = Math.min(requested, MAX_TRANSFER);
    if (!isMemory(address, length, true)) {
      return FAILED;
    }
    // The answer is empty for a failure, and otherwise a marker byte and the data.
    byte[] answer =
        machine
            .ports()
            .ask(
                () -> {
                  byte[] data = host.read(descriptor, length);
                  return data == null
                      ? new byte[0]
                      : ByteBuffer.allocate(1 + data.length).put((byte) 1).put(data).array();
                });
    int count = Math.min(answer.length - 1, length);
    for (int i = 0; i < count; i++) {
      bus.write(address + i, 1, answer[1 + i]);
    }
    return count;
  }

  private int write(int descriptor, int address, int requested) {
    int length = Math.min(requested, MAX_TRANSFER);
    if (!isMemory(address, length, false)) {
      return FAILED;
    }
    byte[] data = load(address, length);
    if (descriptor == 1 || descriptor == 2) {
      (descriptor == 1 ? stdout : stderr).send(data);
      return length;
    }
    return ask(() -> host.write(descriptor, data));
  }

  private int withPath(int address, ToIntFunction<String> call) {
    for (int length = 0; length < MAX_PATH && isMemory(address + length, 1, false); length++) {
      if (bus.peek(address + length, 1) == 0) {
        String path = new String(load(address, length), StandardCharsets.UTF_8);
        return ask(() -> call.applyAsInt(path));
      }
    }
    return FAILED;
  }

  /** Goes through the ports, so that a replay gets the answer without touching the host again. */
  private int ask(IntSupplier call) {
    byte[] answer =
        machine.ports().ask(() -> ByteBuffer.allocate(4).putInt(call.getAsInt()).array());
    return answer.length == 4 ? ByteBuffer.wrap(answer).getInt() : FAILED;
  }

  private byte[] load(int address, int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < length; i++) {
      data[i] = (byte) bus.peek(address + i, 1);
    }
    return data;
  }

  private boolean storeWords(int address, int... words) {
    if (address % 4 != 0 || !isMemory(address, 4 * words.length, true)) {
      return false;
    }
    for (int i = 0; i < words.length; i++) {
      bus.write(address + 4 * i, 4, words[i]);
    }
    return true;
  }

  private boolean isMemory(int address, int length, boolean toWrite) {
    for (long done = 0; done < length; ) {
      int at = address + (int) done;
      Window window = bus.windowAt(at);
      if (window == null || window.memory() == null || (toWrite && !window.directWrite())) {
        return false;
      }
      done += window.size() - Integer.toUnsignedLong(at - window.start());
    }
    return length >= 0;
  }

  private long micros() {
    return machine.scheduler().nowNanos() / 1000;
  }

  private int millis() {
    return (int) (micros() / 1000);
  }

  private int seconds() {
    return (int) (micros() / 1_000_000);
  }
}
