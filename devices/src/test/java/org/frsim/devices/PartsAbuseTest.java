package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.bus.Access;
import org.frsim.core.port.InputPort;
import org.frsim.devices.flash.NorFlash;

/**
 * Random register accesses, port messages and time, on two rigs of which one is a restored copy.
 */
class PartsAbuseTest {
  private static final int[][] RANGES = {
    {0x010F0000, 8},
    {0x01110000, 0x54},
    {0x01120000, 0x38},
    {0x01140000, 0x38},
    {0x01150000, 8},
    {0x01150100, 0x210}
  };
  private static final int[][] FLASH_CYCLES = {
    {0xAAA, 0xAA}, {0x554, 0x55}, {0xAAA, 0x80}, {0xAAA, 0xAA}, {0x554, 0x55}, {0x4000, 0x30}
  };
  private static final int[] FLASH_COMMANDS = {
    0x00, 0x10, 0x20, 0x30, 0x90, 0x98, 0xA0, 0xB0, 0xF0
  };

  @Property(tries = 25, seed = "1")
  void nothingThrowsAndASnapshotAtAnyMomentCarriesOnTheSame(@ForAll long seed) {
    ChipRig original = ChipRig.withParts();
    abuse(original, seed);
    ChipRig copy = original.fork();

    assertThat(abuse(copy, seed + 1)).isEqualTo(abuse(original, seed + 1));
    assertThat(copy.machine.save().differences(original.machine.save())).isEmpty();
  }

  /** Returns all that it read. It dwells on one block at a time, to get deep into its states. */
  private static List<Integer> abuse(ChipRig rig, long seed) {
    Random random = new Random(seed);
    List<InputPort> ports = List.copyOf(rig.machine.ports().inputs().values());
    List<Integer> seen = new ArrayList<>();
    int[] range = RANGES[0];
    for (int step = 0; step < 3000; step++) {
      range = random.nextInt(150) == 0 ? RANGES[random.nextInt(RANGES.length)] : range;
      int size = random.nextBoolean() ? (range[0] == RANGES[0][0] ? 1 : 4) : 1 << random.nextInt(3);
      int address = (range[0] + random.nextInt(range[1])) & -size;
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> rig.write(address, size, random.nextInt() & ~random.nextInt());
        case 3 -> rig.write(address, size, random.nextInt());
        case 4, 5 -> seen.add(rig.read(address, size));
        case 6 -> ports.get(random.nextInt(ports.size())).deliver(message(random));
        case 7 -> seen.add(commandFlash(rig.flash, random, size));
        default -> rig.passCycles(1L << random.nextInt(13));
      }
    }
    return seen;
  }

  private static byte[] message(Random random) {
    byte[] message = new byte[random.nextInt(10)];
    for (int i = 0; i < message.length; i++) {
      message[i] =
          (byte)
              (random.nextBoolean()
                  ? 0
                  : i == 0 ? "DRPH\1".charAt(random.nextInt(5)) : random.nextInt());
    }
    return message;
  }

  private static int commandFlash(NorFlash flash, Random random, int size) {
    for (int i = 0, count = random.nextInt(FLASH_CYCLES.length + 1); i < count; i++) {
      flash.write(FLASH_CYCLES[i][0], 2, FLASH_CYCLES[i][1]);
    }
    flash.write(
        random.nextBoolean() ? 0xAAA & -size : random.nextInt() & -size,
        size,
        FLASH_COMMANDS[random.nextInt(FLASH_COMMANDS.length)]);
    return flash.read(random.nextInt() & -size, size, Access.READ);
  }
}
