package org.frsim.devices.dma;

import java.util.List;
import java.util.function.IntPredicate;
import org.frsim.core.Hex;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.rules.CoreRule;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.DmaTrigger;
import org.frsim.devices.ExternalBus;
import org.frsim.devices.FlyByPort;
import org.jspecify.annotations.Nullable;

/** The rules for setting up and changing a DMA channel. */
final class DmaRules {
  private static final int INSTRUCTION_RAM_GRANULE = 0x0001;

  private final Backplane backplane;
  private final DeviceContext device;
  private final DmaBus bus;
  private final IntPredicate reachesCpu;

  DmaRules(Backplane backplane, DeviceContext device, DmaBus bus, IntPredicate reachesCpu) {
    this.bus = bus;
    this.backplane = backplane;
    this.device = device;
    this.reachesCpu = reachesCpu;
  }

  void checkStart(int channel, ChannelRegisters registers, @Nullable DmaTrigger trigger) {
    if (registers.status.isSet()) {
      device.broken(
          ChipRule.DMA_LIVE, "restarted before " + registers.status.fullName() + " was cleared");
    }
    if (trigger != null) {
      checkTrigger(registers.inputSelect, trigger);
    }
    if (registers.mode.get() == ChannelRegisters.DEMAND && !registers.usesDreq()) {
      device.broken(
          ChipRule.DMA_EXTERNAL, registers.inputSelect.fullName() + " must be DREQ in demand mode");
    }
    ExternalBus external = backplane.externalBus();
    if (external != null) {
      checkAreas(channel, registers, external);
    }
  }

  void checkLiveControlA(ChannelRegisters registers, int changed) {
    if (!registers.enable.isSet()) {
      abortedUnpaused(registers.enable);
      return;
    }
    for (Field field : List.of(registers.inputSelect, registers.count)) {
      if (field.of(changed) != 0) {
        changedUnpaused(field.fullName());
      }
    }
  }

  void changedUnpaused(Register register, int previous) {
    for (Field field : register.fields()) {
      if (field.of(previous) != field.get()) {
        changedUnpaused(field.fullName());
        return;
      }
    }
    changedUnpaused(register.fullName());
  }

  void abortedUnpaused(Field enable) {
    device.broken(ChipRule.DMA_LIVE, enable.fullName() + " cleared before the channel was paused");
  }

  void prohibitedTrigger(Field select) {
    device.broken(CoreRule.PROHIBITED_VALUE, select.fullName() + " must not be " + select.get());
  }

  /** Returns whether there was anything to report. */
  boolean reportBadTarget(ChannelRegisters registers, int source, int destination) {
    if (destination >>> 16 == INSTRUCTION_RAM_GRANULE
        && registers.type.get() != ChannelRegisters.MEMORY_TO_IO) {
      badTarget(registers.destination, destination, "instruction RAM");
    } else if (bus.isDmaRegister(destination)) {
      badTarget(registers.destination, destination, "the DMA controller");
    } else if (bus.isDmaRegister(source) && !registers.isFlyBy()) {
      badTarget(registers.source, source, "the DMA controller");
    } else {
      return false;
    }
    return true;
  }

  void checkTrigger(Field select, DmaTrigger trigger) {
    if (reachesCpu.test(trigger.vector())) {
      String detail = " selects vector " + trigger.vector() + ", whose ICR is not 31";
      device.broken(ChipRule.DMA_TRIGGER, select.fullName() + detail);
    }
    String missing = trigger.missingSetup();
    if (missing != null) {
      device.broken(ChipRule.DMA_TRIGGER, select.fullName() + " selects a UART, but " + missing);
    }
  }

  private void checkAreas(int channel, ChannelRegisters registers, ExternalBus external) {
    boolean destinationOutside = external.chipSelectAt(registers.destination.get()) < 0;
    if (registers.isFlyBy()) {
      if (destinationOutside) {
        String detail = " is in no chip select's area, which fly-by needs";
        device.broken(ChipRule.DMA_EXTERNAL, registers.destination.fullName() + detail);
      }
      FlyByPort port = backplane.flyByPort(channel);
      if (port == null || registers.type.get() == ChannelRegisters.MEMORY_TO_IO) {
        String detail =
            port == null
                ? " is fly-by, but no block is wired to channel " + channel
                : " is fly-by from memory to I/O, but the chip is wired only for I/O to memory";
        backplane
            .machine()
            .rules()
            .broken(
                ChipRule.FLYBY_WIRING, "MB91403 manual 1.7.4", registers.type.fullName() + detail);
      } else if (external.flyByWaits(channel) < port.leastWaits()) {
        String detail =
            registers.type.fullName()
                + " is fly-by, but IOWR"
                + channel
                + " has under "
                + port.leastWaits()
                + " I/O waits";
        backplane.machine().rules().broken(ChipRule.FLYBY_WAIT, "MB91403 manual 1.7.4", detail);
      }
    } else if (registers.mode.get() == ChannelRegisters.DEMAND
        && destinationOutside
        && external.chipSelectAt(registers.source.get()) < 0) {
      String detail = " is demand, but neither address is in a chip select's area";
      device.broken(ChipRule.DMA_EXTERNAL, registers.mode.fullName() + detail);
    }
  }

  private void changedUnpaused(String name) {
    device.broken(ChipRule.DMA_LIVE, name + " changed while the channel is enabled and not paused");
  }

  private void badTarget(Register register, int address, String what) {
    device.broken(
        ChipRule.DMA_TARGET, register.fullName() + " reaches " + what + " at " + Hex.word(address));
  }
}
