package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.core.device.Register;

class PeripheralPropertyTest {
  private static final List<String> PORTS =
      List.of("uart0.rx", "uart0.sin", "uart0.sck", "uart1.rx", "uart1.sin", "extint.nmi");

  /** Also shows that no value in any register, and no message, makes a device throw or hang. */
  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void aRestoredSnapshotGoesOnAsTheOriginalDoes(@ForAll long seed) {
    ChipRig original = ChipRig.peripherals();
    disturb(original, new Random(seed));
    ChipRig copy = ChipRig.peripherals();
    copy.machine.restore(original.machine.save());
    List<Integer> sent = original.listen("uart0.tx");
    List<Integer> sentByCopy = copy.listen("uart0.tx");

    disturb(original, new Random(seed + 1));
    disturb(copy, new Random(seed + 1));

    assertThat(copy.machine.save().differences(original.machine.save())).isEmpty();
    assertThat(sentByCopy).isEqualTo(sent);
  }

  private static void disturb(ChipRig rig, Random random) {
    List<Register> registers =
        rig.machine.devices().stream().flatMap(d -> d.declaredRegisters().stream()).toList();
    for (int step = 0; step < 400; step++) {
      Register register = registers.get(random.nextInt(registers.size()));
      int address = register.usualAddress() + random.nextInt(register.size());
      int size = random.nextInt(4) == 0 ? 1 << random.nextInt(3) : register.size();
      switch (random.nextInt(10)) {
        case 0 -> rig.pass(random.nextInt(300));
        case 1 -> rig.bus.read(address, size);
        case 2 ->
            rig.deliver(
                PORTS.get(random.nextInt(PORTS.size())),
                random.ints(random.nextInt(6), 0, random.nextBoolean() ? 2 : 256).toArray());
        case 3 -> {
          rig.backplane.externalInterrupt(random.nextInt(8)).set(random.nextBoolean());
          rig.backplane.dmaRequest(random.nextInt(2)).set(random.nextBoolean());
          rig.write16(0x44, 0x10);
          rig.write8(0x240, 0x80);
        }
        default -> rig.bus.write(address, size, random.nextInt() >>> (8 * random.nextInt(4)));
      }
    }
  }
}
