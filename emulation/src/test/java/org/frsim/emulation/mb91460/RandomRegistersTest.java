package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.frsim.core.device.Register;
import org.frsim.core.port.InputPort;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No use of the registers and ports may crash a model, or leave state that a snapshot misses. */
class RandomRegistersTest {
  private static final List<String> DEVICES =
      List.of("clock", "hwwd", "usart4", "adc", "gpio", "extint0", "timer7", "flash");

  @ParameterizedTest
  @CsvSource({"mb91f467d, 1", "mb91f467d, 2", "mb91f465x, 3", "mb91f465x, 4"})
  void aRestoredBoardGoesOnLikeTheOriginal(String board, long seed) {
    TestBoard original = TestBoard.blank("extends: " + board);
    original.load(TestBoard.MB91460_ENTRY, "here: bra here");
    for (int round = 0; round < 8; round++) {
      TestBoard copy = TestBoard.blank("extends: " + board);
      copy.machine.restore(original.machine.save());
      abuse(original, new Random(100 * seed + round));
      abuse(copy, new Random(100 * seed + round));
      assertThat(copy.machine.save().differences(original.machine.save())).isEmpty();
    }
  }

  private static void abuse(TestBoard rig, Random random) {
    List<List<Register>> devices =
        rig.machine.devices().stream()
            .filter(device -> DEVICES.contains(device.name()))
            .map(device -> device.declaredRegisters())
            .toList();
    List<InputPort> ports =
        List.of("usart4.rx", "usart4.sin", "usart4.sck", "adc.in", "gpio.in").stream()
            .map(rig.machine.ports()::input)
            .toList();
    for (int step = 0; step < 2000; step++) {
      List<Register> registers = devices.get(random.nextInt(devices.size()));
      Register register = registers.get(random.nextInt(registers.size()));
      int value = random.nextInt() >>> random.nextInt(Integer.SIZE);
      switch (random.nextInt(8)) {
        case 0 -> rig.runMicros(random.nextInt(200));
        case 1 -> rig.machine.bus().read(register.usualAddress(), register.size());
        case 2 -> {
          byte[] message = new byte[random.nextInt(5)];
          random.nextBytes(message);
          ports.get(random.nextInt(ports.size())).deliver(message);
        }
        default -> rig.machine.bus().write(register.usualAddress(), register.size(), value);
      }
    }
  }
}
