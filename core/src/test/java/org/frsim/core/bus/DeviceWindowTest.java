package org.frsim.core.bus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The bus keeps the last device at hand, which must never change who answers or who sees it. */
class DeviceWindowTest {
  private final Bus bus = new Bus(() -> {});
  private final List<Integer> seen = new ArrayList<>();
  private final BusObserver observer = (address, size, value, write) -> seen.add(value);

  /** Reads as its number, with the offset below it. */
  private record Numbered(int number) implements BusTarget {
    @Override
    public int read(int offset, int size, Access access) {
      return number << 16 | offset;
    }

    @Override
    public void write(int offset, int size, int value) {}
  }

  @Test
  void aWindowInFrontOfItStillAnswers() {
    bus.map(List.of(device(0x1100, 0x10, 1), device(0x1000, 0x1000, 2)));

    assertThat(List.of(0x1004, 0x1104, 0x1110, 0x1107))
        .map(address -> bus.read(address, 4))
        .containsExactly(0x2_0004, 0x1_0004, 0x2_0110, 0x1_0004);
  }

  @Test
  void itFollowsTheMap() {
    bus.map(List.of(device(0x1000, 0x1000, 1)));
    bus.read(0x1000, 4);
    bus.map(List.of(device(0x1000, 0x1000, 2).atOffset(0x20)));

    assertThat(List.of(bus.read(0x1000, 4), bus.read(0x1006, 2))).containsExactly(0x2_0020, 0x26);
  }

  @Test
  void watchesAndObserversThatComeLaterSeeEveryAccess() {
    bus.map(List.of(device(0x1000, 0x1000, 0)));
    bus.read(0x1000, 4);
    bus.observeDevices(observer);
    bus.read(0x1004, 4);
    bus.write(0x1004, 4, 5);
    bus.observeDevices(null);

    bus.read(0x1000, 4);
    bus.addWatch(new Bus.Watch(0x1008, 4, true, true, observer));
    bus.read(0x1008, 4);
    bus.write(0x1008, 4, 9);

    assertThat(seen).containsExactly(4, 5, 8, 9);
  }

  private static Window device(int start, int size, int number) {
    return Window.device(start, size, new Numbered(number));
  }
}
