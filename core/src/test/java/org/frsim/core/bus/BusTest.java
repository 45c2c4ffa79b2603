package org.frsim.core.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;

class BusTest {
  private final Bus bus = new Bus(() -> {});

  @Test
  void refusesMemoryPastTheLimitOfAMachine() {
    bus.newMemory("all", Bus.MAX_MEMORY_BYTES);
    assertThatIllegalArgumentException().isThrownBy(() -> bus.newMemory("more", 1024));
  }

  @Test
  void keepsWhatWasWrittenAsTheGuestMemoryGrows() {
    int size = 32 << 20;
    bus.map(List.of(Window.ram(0, size, bus.newMemory("ram", size))));
    List<Integer> addresses = List.of(4, 8 << 20, size - 4);
    addresses.forEach(address -> bus.write(address, 4, ~address));
    assertThat(addresses).allMatch(address -> bus.read(address, 4) == ~address);
  }
}
