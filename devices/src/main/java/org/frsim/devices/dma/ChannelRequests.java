package org.frsim.devices.dma;

import java.util.Map;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.Backplane;
import org.frsim.devices.DmaTrigger;
import org.jspecify.annotations.Nullable;

/** What asks one DMA channel to transfer, or to stop (core manual 6.9.5, items 2, 11 and 12). */
final class ChannelRequests implements Stateful {

  private final Backplane backplane;
  private final ChannelRegisters registers;
  private final Map<Integer, DmaTrigger> triggers;
  private final @Nullable Signal dreq;
  private final @Nullable Signal eot;
  private final @Nullable Signal eop;

  /** A software request, an edge of DREQ, or a burst that has begun. */
  private boolean held;

  private boolean stopHeld;

  ChannelRequests(
      Backplane backplane,
      int channel,
      ChannelRegisters registers,
      Map<Integer, DmaTrigger> triggers) {
    this.backplane = backplane;
    this.registers = registers;
    this.triggers = triggers;
    boolean wired = channel < backplane.chip().interrupts().dmaRequestLines();
    dreq = wired ? backplane.dmaRequest(channel) : null;
    eot = wired ? backplane.dmaStop(channel) : null;
    eop = wired ? backplane.dmaEnd(channel) : null;
  }

  /** Runs the action whenever the channel's own lines change. */
  void listen(Runnable changed) {
    if (dreq != null && eot != null) {
      dreq.onChange(
          high -> {
            if (registers.mode.get() != ChannelRegisters.DEMAND && isActiveLevel(high)) {
              hold();
            }
            changed.run();
          });
      eot.onChange(
          high -> {
            stopHeld |= high && registers.enable.isSet();
            changed.run();
          });
    }
  }

  boolean isSelectionValid() {
    return !registers.inputSelect.isSet()
        || (registers.usesDreq() && dreq != null)
        || trigger() != null;
  }

  @Nullable DmaTrigger trigger() {
    return registers.usesDreq() ? null : triggers.get(registers.inputSelect.get());
  }

  void hold() {
    held |= registers.enable.isSet();
  }

  void release() {
    held = false;
    DmaTrigger trigger = trigger();
    if (trigger != null) {
      trigger.serving();
    }
  }

  boolean requestsTransfer() {
    if (held) {
      return true;
    }
    if (registers.mode.get() == ChannelRegisters.DEMAND) {
      return isDemanding();
    }
    DmaTrigger trigger = trigger();
    return trigger != null && backplane.interrupt(trigger.vector()).isHigh();
  }

  /** Whether the present request stays active for further blocks, until a line changes. */
  boolean lastsBeyondABlock() {
    return registers.mode.get() == ChannelRegisters.BURST || isDemanding();
  }

  boolean requestsStop() {
    DmaTrigger trigger = trigger();
    Signal stop = trigger == null ? null : trigger.stopRequest();
    return stopHeld || (stop != null && stop.isHigh());
  }

  void signalLastTransfer() {
    if (eop != null) {
      eop.pulse();
    }
  }

  /** Withdraws a peripheral's request, which has been served. */
  void served() {
    DmaTrigger trigger = trigger();
    if (trigger != null) {
      trigger.served();
    }
  }

  void forget() {
    held = false;
    stopHeld = false;
  }

  @Override
  public void visitState(StateVisitor state) {
    held = state.bool("requestHeld", held);
    stopHeld = state.bool("stopHeld", stopHeld);
  }

  private boolean isDemanding() {
    return registers.mode.get() == ChannelRegisters.DEMAND
        && dreq != null
        && isActiveLevel(dreq.isHigh());
  }

  private boolean isActiveLevel(boolean high) {
    return registers.inputSelect.get()
        == (high ? ChannelRegisters.DREQ_HIGH : ChannelRegisters.DREQ_LOW);
  }
}
