package org.frsim.emulation.board;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;

/** Makes programs of random instructions and random pokes at a board's registers. */
final class RandomFirmware {
  static final int MAX_BYTES = 0x1000;

  private static final int[] MEMORIES = {
    0x100000, 0x40000, 0x18000, 0x10000, 0xC0000, 0x2000000, 0x4000000
  };
  private static final int LDI_32 = 0x9F80;

  /** LD, LDUH, LDUB, ST, STH, STB, and a word and a byte read-modify-write, through R12. */
  private static final int[] ACCESSES = {
    0x04C0, 0x05C0, 0x06C0, 0x14C0, 0x15C0, 0x16C0, 0x9C0C, 0x960C
  };

  private static final int[] STORE_BY_SIZE = {0, 0x16C0, 0x15C0, 0, 0x14C0};
  private static final int JMP_R12 = 0x970C;

  private final Random random;
  private final List<List<Register>> blocks = new ArrayList<>();

  RandomFirmware(Random random, Machine machine) {
    this.random = random;
    machine.devices().stream()
        .map(DeviceContext::declaredRegisters)
        .filter(list -> !list.isEmpty())
        .forEach(blocks::add);
  }

  byte[] noise() {
    byte[] bytes = new byte[MAX_BYTES];
    random.nextBytes(bytes);
    return bytes;
  }

  /** A loop that keeps to a few blocks, so that they get far enough to do something. */
  byte[] pokes(int origin) {
    List<List<Register>> chosen = List.of(pick(blocks), pick(blocks), pick(blocks));
    ByteBuffer code = ByteBuffer.allocate(MAX_BYTES);
    for (int i = 20 + random.nextInt(60); i > 0; i--) {
      int kind = random.nextInt(20);
      if (kind == 0) {
        code.putShort((short) random.nextInt());
      } else if (kind < 4) {
        access(code, memoryAddress(), ACCESSES[random.nextInt(ACCESSES.length)]);
      } else {
        Register register = pick(pick(chosen));
        access(
            code,
            register.usualAddress(),
            kind < 9 ? ACCESSES[random.nextInt(ACCESSES.length)] : STORE_BY_SIZE[register.size()]);
      }
    }
    code.putShort((short) (LDI_32 | 12)).putInt(origin).putShort((short) JMP_R12);
    return Arrays.copyOf(code.array(), code.position());
  }

  /** Every register at every width, with the values most likely to upset it. */
  void pokeEverything(Bus bus, Runnable afterEachBlock) {
    for (List<Register> block : blocks) {
      for (Register register : block) {
        for (int size = 1; size <= 4; size *= 2) {
          for (int value : new int[] {-1, 0, value()}) {
            bus.write(register.usualAddress(), size, value);
            bus.read(register.usualAddress() + register.size() - 1, size);
          }
        }
      }
      afterEachBlock.run();
    }
  }

  private void access(ByteBuffer code, int address, int instruction) {
    code.putShort((short) (LDI_32 | 12)).putInt(address);
    code.putShort((short) LDI_32).putInt(value()).putShort((short) instruction);
  }

  private int value() {
    return switch (random.nextInt(6)) {
      case 0 -> random.nextInt(8);
      case 1 -> 1 << random.nextInt(32);
      case 2 -> ~(1 << random.nextInt(32));
      case 3 -> memoryAddress();
      default -> random.nextInt();
    };
  }

  private int memoryAddress() {
    return MEMORIES[random.nextInt(MEMORIES.length)] + random.nextInt(0x800);
  }

  private <T> T pick(List<T> from) {
    return from.get(random.nextInt(from.size()));
  }
}
