package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.jspecify.annotations.Nullable;

/** Finds the device registers that a bus access reaches. */
public final class RegisterFinder {
  private final Bus bus;
  private final Map<Integer, List<Register>> byUsualAddress = new HashMap<>();

  public RegisterFinder(Machine machine) {
    bus = machine.bus();
    for (DeviceContext device : machine.devices()) {
      for (Register register : device.declaredRegisters()) {
        for (int i = 0; i < register.size(); i++) {
          byUsualAddress
              .computeIfAbsent(register.usualAddress() + i, address -> new ArrayList<>())
              .add(register);
        }
      }
    }
  }

  /** Several if the access is wider than they are; none for flash, or a hole in the map. */
  Set<Register> reachedBy(int address, int size, boolean write) {
    Window window = bus.windowAt(address);
    Set<Register> reached = new LinkedHashSet<>();
    for (int i = 0; i < size && window != null && window.memory() == null; i++) {
      // A chip select may have moved the registers from their usual address.
      Register register =
          window.target() instanceof RegisterSpace space
              ? space.registerAt(window.offset() + address + i - window.start(), write)
              : atUsualAddress(address + i, write);
      if (register != null) {
        reached.add(register);
      }
    }
    return reached;
  }

  /** Such as {@code uart0.SSR0}: the register that is at the address once the chip is set up. */
  public Optional<String> usualName(int address, boolean write) {
    return Optional.ofNullable(atUsualAddress(address, write)).map(Register::fullName);
  }

  private @Nullable Register atUsualAddress(int address, boolean write) {
    return byUsualAddress.getOrDefault(address, List.of()).stream()
        .filter(Register::isPresent)
        .max(
            Comparator.comparing(register -> write ? register.isWritable() : register.isReadable()))
        .orElse(null);
  }
}
