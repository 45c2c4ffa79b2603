package org.frsim.devices.i2c;

import java.nio.ByteBuffer;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.port.InputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;

/**
 * An LM75 temperature sensor with its thermostat output. Its port {@code NAME.temperature} takes
 * what it senses: a signed, big-endian count of 1/256 °C.
 */
public final class Lm75 {
  private static final long CONVERSION_NANOS = 100_000_000;
  private static final int NINE_BITS = 0xFF80;
  private static final int[] FAULTS_NEEDED = {1, 2, 4, 6};

  private static final int TEMPERATURE = 0;
  private static final int CONFIGURATION = 1;
  private static final int HYSTERESIS = 2;
  private static final int OVERTEMPERATURE = 3;

  private static final int SHUTDOWN = 0x100;
  private static final int INTERRUPT_MODE = 0x200;
  private static final int ACTIVE_HIGH = 0x400;

  private final Signal alarm;
  private final Event conversion;

  /** All as 16 bits; the one-byte configuration is in the high byte. */
  private final int[] registers = {0, 0, 75 << 8, 80 << 8};

  private int sensed;
  private int pointer;
  private int bytesMoved;
  private int highByte;
  private int faults;
  private boolean hot;
  private boolean alarmActive;

  public Lm75(I2cBus bus, String name, int address, double celsius) {
    sensed = encode(celsius);
    DeviceContext device = bus.machine().newDevice(name, "docs/board-parts.md");
    alarm = device.signal("OS");
    conversion = device.event("conversion", this::countFault).background();
    device.input("temperature", this::sense);
    device.state(this::visitState);
    bus.attach(device, address, 1, new Slave());
    update();
  }

  /** Changes what the named sensor senses. For the board's thread, between runs. */
  public static void setTemperature(Machine machine, String name, double celsius) {
    InputPort port = machine.ports().inputs().get(name + ".temperature");
    if (port == null) {
      throw new IllegalArgumentException("the board has no temperature sensor named " + name);
    }
    port.deliver(ByteBuffer.allocate(2).putShort((short) encode(celsius)).array());
  }

  /** The O.S. pin, with a pull-up. */
  public Signal alarm() {
    return alarm;
  }

  private static int encode(double celsius) {
    if (!(celsius >= -55 && celsius <= 125)) {
      throw new IllegalArgumentException("an LM75 measures from -55 to 125 degrees Celsius");
    }
    return (int) Math.floor(celsius * 256);
  }

  private void sense(byte[] message) {
    if (message.length == 2) {
      sensed = ByteBuffer.wrap(message).getShort();
      update();
    }
  }

  private boolean configured(int bit) {
    return (registers[CONFIGURATION] & bit) != 0;
  }

  /** The thermostat waits for the temperature to pass the upper limit, then the lower, in turn. */
  private boolean isPastLimit() {
    short temperature = (short) registers[TEMPERATURE];
    return hot
        ? temperature < (short) registers[HYSTERESIS]
        : temperature > (short) registers[OVERTEMPERATURE];
  }

  private void countFault() {
    if (++faults >= FAULTS_NEEDED[(registers[CONFIGURATION] >>> 11) & 3]) {
      faults = 0;
      hot = !hot;
      alarmActive = true;
    }
    update();
  }

  /** A conversion is scheduled only while it could trip the thermostat. */
  private void update() {
    if (!configured(SHUTDOWN)) {
      registers[TEMPERATURE] = sensed & NINE_BITS;
    }
    if (configured(SHUTDOWN) || !isPastLimit()) {
      faults = 0;
      conversion.cancel();
    } else if (!conversion.isPending()) {
      conversion.afterNanos(CONVERSION_NANOS);
    }
    alarmActive = configured(INTERRUPT_MODE) ? alarmActive && !configured(SHUTDOWN) : hot;
    alarm.set(alarmActive == configured(ACTIVE_HIGH));
  }

  private void visitState(StateVisitor state) {
    state.array("registers", registers);
    sensed = state.i32("sensed", sensed);
    pointer = state.i32("pointer", pointer, 0, 3);
    bytesMoved = state.i32("bytesMoved", bytesMoved);
    highByte = state.i32("highByte", highByte);
    faults = state.i32("faults", faults);
    hot = state.bool("hot", hot);
    alarmActive = state.bool("alarmActive", alarmActive);
  }

  private final class Slave implements I2cPart {
    @Override
    public boolean select(int address, boolean reading) {
      bytesMoved = 0;
      if (reading) {
        alarmActive = false;
        update();
      }
      return true;
    }

    @Override
    public boolean write(int value) {
      int index = bytesMoved++;
      if (index == 0) {
        pointer = value & 3;
      } else if (index == 1 && pointer == CONFIGURATION) {
        registers[CONFIGURATION] = value << 8;
      } else if (index == 1) {
        highByte = value;
      } else if (index == 2 && pointer >= HYSTERESIS) {
        registers[pointer] = ((highByte << 8) | value) & NINE_BITS;
      }
      update();
      return true;
    }

    @Override
    public int read() {
      boolean high = pointer == CONFIGURATION || (bytesMoved++ & 1) == 0;
      return registers[pointer] >>> (high ? 8 : 0);
    }
  }
}
