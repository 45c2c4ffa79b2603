package org.frsim.devices.crypto;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Lanes;

/**
 * The DH unit: a modular power of numbers of up to 1,024 bits. Its RAM holds the base, the
 * exponent, the modulus and the result, each as 128 big-endian bytes.
 */
final class ModExpEngine implements BusTarget {
  private static final int RAM = 0x100;
  private static final int NUMBER_BYTES = 128;
  private static final int BASE = 0;
  private static final int EXPONENT = NUMBER_BYTES;
  private static final int MODULUS = 2 * NUMBER_BYTES;
  private static final int RESULT = 3 * NUMBER_BYTES;

  private final EngineCommon common;
  private final ByteBuffer ram = ByteBuffer.allocate(4 * NUMBER_BYTES);

  ModExpEngine(EngineCommon common) {
    this.common = common;
    common.control.trigger("START", 15, this::start).describedAs("Begin the computation");
    common.mapRam(RAM, ram.capacity(), this);
    common.device.state(state -> state.array("ram", ram.array()));
    common.device.onReset(level -> Arrays.fill(ram.array(), (byte) 0));
  }

  private void start() {
    if (common.isBusy()) {
      common.misuse("DH_CR.START written while the unit is busy");
      return;
    }
    common.restart();
    Arrays.fill(ram.array(), RESULT, RESULT + NUMBER_BYTES, (byte) 0);
    BigInteger exponent = number(EXPONENT);
    BigInteger modulus = number(MODULUS);
    if (modulus.signum() == 0) {
      common.fail();
      return;
    }
    byte[] power = number(BASE).modPow(exponent, modulus).toByteArray();
    int length = Math.min(power.length, NUMBER_BYTES);
    ram.put(RESULT + NUMBER_BYTES - length, power, power.length - length, length);

    // Square and multiply: one squaring for each bit, one multiplication for each 1, and two
    // conversions.
    long multiplications = exponent.bitLength() + exponent.bitCount() + 2L;
    int words = (modulus.bitLength() + 31) / 32;
    common.work(multiplications * (5 * words * words / 8 + 1));
  }

  @Override
  public int read(int offset, int size, Access access) {
    if (access != Access.PEEK && common.isBusy()) {
      common.misuse("the DH unit's RAM read while it is busy");
      return 0;
    }
    return Lanes.extract(ram.getInt(offset & -4), offset, size);
  }

  @Override
  public void write(int offset, int size, int value) {
    if (offset >= RESULT) {
      common.misuse("the DH unit's result written");
    } else if (common.isBusy()) {
      common.misuse("the DH unit's RAM written while it is busy");
    } else {
      ram.putInt(offset & -4, Lanes.insert(ram.getInt(offset & -4), offset, size, value));
    }
  }

  private BigInteger number(int offset) {
    return new BigInteger(1, ram.array(), offset, NUMBER_BYTES);
  }
}
