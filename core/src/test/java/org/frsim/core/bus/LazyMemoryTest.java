package org.frsim.core.bus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.state.State;
import org.frsim.core.state.StateVisitor;
import org.junit.jupiter.api.Test;

class LazyMemoryTest {
  private static final int MIB = 1 << 20;
  private static final int FLASH = 0x0200_0000;
  private static final int RAM = 0x8000_0000;

  private final Bus bus = new Bus(() -> {});
  private final Memory flash = bus.newMemory("flash", 16 * MIB);
  private final Memory ram = bus.newMemory("ram", 16 * MIB);

  @Test
  void whatIsNeverTouchedTakesNoRoom() {
    flash.fill(0, flash.size(), 0xFF);
    bus.map(List.of(Window.rom(FLASH, 16 * MIB, flash), Window.ram(RAM, 16 * MIB, ram)));
    StateVisitor.restore(bus, StateVisitor.save(bus));
    assertThat(bus.peek(FLASH + 5 * MIB, 4)).isEqualTo(-1);
    assertThat(bus.words()).isEmpty();
    assertThat(bus.tables().read()).isEmpty();

    bus.write(RAM + 16 * MIB - 4, 4, 42);
    assertThat(bus.read(FLASH, 2)).isEqualTo(0xFFFF);
    assertThat(bus.read(RAM + 16 * MIB - 4, 4)).isEqualTo(42);
    assertThat(4 * bus.words().length).isLessThan(MIB);
  }

  @Test
  void aRestoreBringsBackErasedAndEmptyMemory() {
    flash.fill(0, flash.size(), 0xFF);
    State erased = StateVisitor.save(bus);
    flash.write(MIB, 4, 0);
    ram.write(MIB, 4, 7);
    StateVisitor.restore(bus, erased);
    assertThat(flash.read(MIB, 4)).isEqualTo(-1);
    assertThat(ram.read(MIB, 4)).isZero();
  }

  @Property(tries = 20, seed = "1")
  void actsAsPlainMemoryInWhateverOrderItIsTouched(@ForAll long seed) {
    Bus own = new Bus(() -> {});
    Memory front = own.newMemory("front", 3 << 10);
    Memory repeated = own.newMemory("repeated", MIB / 2);
    int frontStart = 5 << 10;
    own.map(List.of(Window.ram(frontStart, front.size(), front), Window.ram(0, 4 * MIB, repeated)));
    Random random = new Random(seed);
    Map<Integer, Integer> model = new HashMap<>();
    for (int i = 0; i < 2000; i++) {
      int address = random.nextInt(64) << 16 | random.nextInt(10) << 10;
      boolean inFront = address >= frontStart && address < frontStart + front.size();
      int cell = inFront ? -address : address % repeated.size();
      if (random.nextBoolean()) {
        own.write(address, 4, i);
        model.put(cell, i);
      }
      assertThat(own.read(address, 4)).isEqualTo(model.getOrDefault(cell, 0));
    }
  }
}
