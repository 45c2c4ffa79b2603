package org.frsim.devices.dma;

import java.util.Map;
import java.util.function.IntPredicate;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.DmaTrigger;
import org.jspecify.annotations.Nullable;

/**
 * The DMA controller (core manual 6.9). It shares the bus among its channels, and holds the CPU
 * meanwhile.
 */
public final class DmaController {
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
  private @Nullable Tenure tenure;

  /**
   * Builds the controller.
   *
   * @param triggers the peripherals that can start a transfer, by their code in DMACA.IS
   * @param holdCancel high while an interrupt needs the bus
   * @param reachesCpu whether a vector is enabled in its ICR
   */
  public DmaController(
      Backplane backplane,
      Map<Integer, DmaTrigger> triggers,
      Signal holdCancel,
      IntPredicate reachesCpu) {
    this.holdCancel = holdCancel;
    machine = backplane.machine();
    device = machine.newDevice("dma", "core manual 6.9");
    busFree = device.event("busFree", this::takeBus);
    bus = new DmaBus(backplane);
    DmaRules rules = new DmaRules(backplane, device, reachesCpu);
    Registers registers = device.registers(backplane.coreIo(), 0);
    for (int number = 0; number < CHANNELS; number++) {
      ChannelRegisters own = new ChannelRegisters(registers, number);
      Requests requests = new Requests(backplane, number, own, triggers);
      channels[number] = new Channel(backplane, number, own, requests, rules, this);
    }
    Register control = registers.byteWide("DMACR", 0x240).describedAs("DMA control").widths(1);
    enabled = control.flag("DMAE", 7);
    rotates = control.flag("PM01", 4);
    halted = control.field("DMAH", 0, 4);
    control.onWrite((previous, written, lanes) -> controlWritten(previous, rules));

    Signal.Listener inputChanged = high -> requestBus();
    holdCancel.onChange(inputChanged);
    for (DmaTrigger trigger : triggers.values()) {
      backplane.interrupt(trigger.vector()).onChange(high -> triggerChanged(trigger, high));
      Signal stop = trigger.stopRequest();
      if (stop != null) {
        stop.onChange(inputChanged);
      }
    }
    device.state(this::visitState);
    device.onReset(level -> reset());
  }

  public boolean hasEnabledChannel() {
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

  /** Something has changed: look at the channels once the present instruction is over. */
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
    Tenure held = new Tenure(machine);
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

  private void moveBlocks(Tenure held) {
    bus.acquire();
    while (held.hasTimeLeft()) {
      Channel channel = mostUrgent();
      // The core's own peripherals know the time, so they are reached only at the event's.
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
