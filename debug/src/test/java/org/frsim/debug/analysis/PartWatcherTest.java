package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.junit.jupiter.api.Test;

class PartWatcherTest {
  private int address;

  @Test
  void reportsAWireAtOnceAndOtherStateWhenPolled() {
    DeviceContext part = new Machine(1_000_000, 1, EngineKind.INTERPRETER).newDevice("rom", "test");
    Signal busy = part.signal("busy");
    part.state(state -> address = state.i32("address", address));
    List<String> changes = new ArrayList<>();
    PartWatcher watcher = new PartWatcher(part, changes::add);

    address = 0x40;
    busy.set(true);
    assertThat(changes).containsExactly("rom.busy = 1");
    watcher.poll();
    watcher.poll();
    assertThat(changes).containsExactly("rom.busy = 1", "rom.address = 0x40");
  }
}
