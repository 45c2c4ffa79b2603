package org.frsim.devices.dma;

import java.util.Map;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.DmaTrigger;
import org.frsim.devices.interrupt.InterruptUnit;
import org.jspecify.annotations.Nullable;

/**
 * The DMA controller (core manual 6.9). It shares the bus among its channels, and holds the CPU
 * meanwhile.
 */
public final class DmaController {
  /** It has a vector for each channel, or one that all five share. */
  public static final BlockType TYPE = BlockType.single("dma", 0xE28, DmaController::new);

  private static final int CHANNELS = 5;

  private final Machine machine;
  private final DeviceContext device;
  private final Signal holdCancel;
  private final Event busFree;
  private final DmaBus bus;
  private final Channel[] channels = new Channel[CHANNELS];
  private final Field enabled;
  private final Field rotates;
  private final Field halted;
  private boolean channel1First;

  /** Null except while blocks are being moved. */
  private @Nullable BusTenure tenure;

  private DmaController(Backplane backplane, Block block) {
    InterruptUnit interrupts = backplane.find(InterruptUnit.class);
    if (interrupts == null) {
      throw new IllegalArgumentException("'" + block.name() + "' needs the interrupt controller");
    }
    holdCancel = interrupts.holdCancel();
    interrupts.expectActivityWhile(this::hasEnabledChannel);
    machine = backplane.machine();
    device = machine.newDevice(block.name(), "core manual 6.9");
    busFree = device.event("busFree", this::takeBus);
    bus = new DmaBus(backplane, block.address());
    DmaRules rules = new DmaRules(backplane, device, bus, interrupts::isEnabled);
    Registers registers = backplane.registers(device, block);
    Map<Integer, DmaTrigger> triggers = backplane.dmaTriggers();
    for (int number = 0; number < CHANNELS; number++) {
      ChannelRegisters own = new ChannelRegisters(registers, number);
      ChannelRequests requests = new ChannelRequests(backplane, number, own, triggers);
      Signal irq;
      if (block.vectors().size() == CHANNELS) {
        irq = backplane.interrupt(block.vector(number));
      } else {
        irq = device.signal("request" + number);
        backplane.share(backplane.interrupt(block.vector(0)), irq);
      }
      channels[number] = new Channel(irq, number, own, requests, rules, this);
    }
    Register control = registers.byteWide("DMACR", 0x40).describedAs("DMA control").widths(1);
    enabled = control.flag("DMAE", 7).describedAs("Enable the controller");
    rotates = control.flag("PM01", 4).describedAs("Channels 0 and 1 take turns");
    halted = control.field("DMAH", 0, 4).describedAs("Any value but 0 halts all channels");
    control.onWrite((previous, written, lanes) -> controlWritten(previous, rules));

    holdCancel.onChange(high -> requestBus());
    backplane.whenAllBuilt(() -> listenToTriggers(backplane));
    device.state(this::visitState);
    device.onReset(level -> reset());
  }

  private void listenToTriggers(Backplane backplane) {
    for (DmaTrigger trigger : backplane.dmaTriggers().values()) {
      backplane.interrupt(trigger.vector()).onChange(high -> triggerChanged(trigger, high));
      Signal stop = trigger.stopRequest();
      if (stop != null) {
        stop.onChange(high -> requestBus());
      }
    }
  }

  private boolean hasEnabledChannel() {
    for (Channel channel : channels) {
      if (channel.isEnabled()) {
        return true;
      }
    }
    return false;
  }

  boolean isEnabled() {
    return enabled.isSet();
  }

  boolean isHalted() {
    return halted.isSet();
  }

  boolean isSuspended() {
    return halted.isSet() || holdCancel.isHigh();
  }

  /** Schedules arbitration among the channels for the end of the present instruction. */
  void requestBus() {
    if (tenure != null) {
      tenure.arbitrateAgain();
    } else if (enabled.isSet() && !busFree.isPending()) {
      for (Channel channel : channels) {
        if (channel.isToldToStop() || (channel.wantsBus() && !isSuspended())) {
          busFree.afterCycles(machine.cpuClock(), 1);
          return;
        }
      }
    }
  }

  private void reset() {
    busFree.cancel();
    channel1First = false;
    for (Channel channel : channels) {
      channel.reset();
    }
  }

  private void visitState(StateVisitor state) {
    channel1First = state.bool("channel1First", channel1First);
    for (int number = 0; number < CHANNELS; number++) {
      channels[number].visitState(state.within("channel" + number));
    }
  }

  private void controlWritten(int previous, DmaRules rules) {
    if (!enabled.isSet()) {
      channel1First = false;
      for (Channel channel : channels) {
        if (channel.isEnabled() && !channel.isPaused() && halted.of(previous) == 0) {
          rules.abortedUnpaused(enabled);
        }
        channel.disable();
      }
    }
    requestBus();
  }

  private void triggerChanged(DmaTrigger trigger, boolean high) {
    if (high && enabled.isSet()) {
      for (Channel channel : channels) {
        channel.triggerRaised(trigger);
      }
      requestBus();
    }
  }

  private void takeBus() {
    BusTenure held = new BusTenure(machine);
    tenure = held;
    try {
      for (Channel channel : channels) {
        channel.finishBlock();
      }
      moveBlocks(held);
    } finally {
      tenure = null;
    }
    if (held.cycles() > 0) {
      machine.stall(held.cycles());
      busFree.afterCycles(machine.cpuClock(), held.cycles());
    } else {
      // In stop mode, a request waits here for the clock.
      requestBus();
    }
  }

  private void moveBlocks(BusTenure held) {
    bus.acquire();
    while (held.hasTimeLeft()) {
      Channel channel = mostUrgent();
      // Peripherals read the scheduler's time, which is right only for the first block of an event.
      if (channel == null || (held.cycles() > 0 && channel.reachesCoreIo())) {
        return;
      }
      boolean takesTurns = rotates.isSet() && (channel == channels[0] || channel == channels[1]);
      held.grant(takesTurns);
      channel.moveBlocks(bus, held);
      if (takesTurns) {
        channel1First = channel == channels[0];
      }
      if (channel.hasBlockToFinish()) {
        return;
      }
    }
  }

  private @Nullable Channel mostUrgent() {
    if (isSuspended()) {
      return null;
    }
    if (channel1First && rotates.isSet() && channels[1].wantsBus()) {
      return channels[1];
    }
    for (Channel channel : channels) {
      if (channel.wantsBus()) {
        return channel;
      }
    }
    return null;
  }
}
