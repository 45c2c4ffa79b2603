package org.frsim.devices.memory;

import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Window;
import org.frsim.devices.ChipRule;
import org.frsim.devices.UnmappedTarget;
import org.jspecify.annotations.Nullable;

/**
 * Builds the bus window for an area. An ordinary memory gets a direct window, which is the fastest.
 */
final class AreaWindows {
  private final Machine machine;
  private final SdramControl sdram;

  AreaWindows(Machine machine, SdramControl sdram) {
    this.machine = machine;
    this.sdram = sdram;
  }

  Window of(Area area, @Nullable Attachment attached) {
    UnmappedTarget unmapped = unmappedTarget(area, attached);
    if (unmapped != null) {
      return unmapped.at(area.start(), area.size());
    }
    return answering(area, Objects.requireNonNull(attached));
  }

  private @Nullable UnmappedTarget unmappedTarget(Area area, @Nullable Attachment attached) {
    String pin = "CS" + area.chipSelect();
    if (attached == null || area.isMask()) {
      return UnmappedTarget.hole(machine.rules(), "where nothing is attached to " + pin);
    }
    boolean isSdram = attached.kind() == Attachment.Kind.SDRAM;
    if (isSdram != area.isSdram()) {
      return sdramFault("where the TYP in the ACR does not suit what is attached to " + pin);
    }
    if (isSdram && !sdram.hasStarted(area.chipSelect())) {
      return sdramFault("before memif.RCR.PON has started the SDRAM on " + pin);
    }
    return null;
  }

  private UnmappedTarget sdramFault(String why) {
    return new UnmappedTarget(machine.rules(), ChipRule.SDRAM_SETUP, "core manual 5.7.3.3", why);
  }

  private Window answering(Area area, Attachment attached) {
    // The part sees the low address pins, wherever the area starts.
    int offset = area.start() & (attached.size() - 1);
    Window own = attached.part().window(area.start(), area.size());
    BusTarget plain =
        own.memory() == null && area.size() <= attached.size()
            ? Objects.requireNonNull(own.target())
            : new BusAdapters.Repeating(own, attached.size());
    BusTarget target = plain;
    if (attached.kind() != Attachment.Kind.ON_CHIP
        && attached.width() != 0
        && attached.width() != area.width()) {
      target = new BusAdapters.WrongWidth(target, area.width(), attached.width());
    }
    if (area.isSdram() && sdram.isSelfRefreshing()) {
      target = new BusAdapters.SelfRefreshing(target, sdram);
    }
    if (area.littleEndian()) {
      target = new BusAdapters.LittleEndian(target, machine, area);
    }
    boolean direct = target.equals(plain);
    return new Window(
        area.start(),
        area.size(),
        offset,
        own.memory(),
        direct && own.directRead(),
        direct && own.directWrite() && area.writable(),
        direct && own.directFetch(),
        area.writable() ? target : new BusAdapters.WriteProtected(target));
  }
}
