package org.frsim.debug.analysis;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.images.debuginfo.Range;
import org.jspecify.annotations.Nullable;

/**
 * The device activity that a trace shows. If it names nothing, every access is shown.
 *
 * @param registers accesses to these
 * @param addresses accesses that touch these, whether or not a register is there
 * @param parts devices with no registers: accesses to their memory, or else changes of their state
 */
public record DeviceFilter(
    Set<Register> registers, List<Range> addresses, List<DeviceContext> parts) {
  public static final DeviceFilter ALL = new DeviceFilter(Set.of(), List.of(), List.of());

  boolean shows(int address, int size, Set<Register> reached, @Nullable Window window) {
    if (equals(ALL) || !Collections.disjoint(registers, reached)) {
      return true;
    }
    for (Range range : addresses) {
      for (int i = 0; i < size; i++) {
        if (range.contains(address + i)) {
          return true;
        }
      }
    }
    Memory memory = window == null ? null : window.memory();
    return memory != null && parts.stream().anyMatch(part -> part.name().equals(memory.name()));
  }
}
