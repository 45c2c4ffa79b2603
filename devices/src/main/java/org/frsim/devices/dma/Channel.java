package org.frsim.devices.dma;

import org.frsim.core.device.Register;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.DmaTrigger;

/** One DMA channel, from being enabled to its exit code (core manual 6.9.5). */
final class Channel implements Stateful {

  // DMACB.DSS
  private static final int ADDRESS_ERROR = 1;
  private static final int STOP_REQUESTED = 2;
  private static final int ENDED = 3;
  private static final int SUSPENDED = 4;

  /** The result of the last block. It takes effect when that block's bus time is over. */
  private enum Outcome {
    NOTHING,
    REQUEST_SERVED,
    COUNT_REACHED,
    ADDRESS_OVERFLOWED
  }

  private final int number;
  private final ChannelRegisters registers;
  private final ChannelRequests requests;
  private final DmaRules rules;
  private final DmaController controller;
  private final Signal irq;

  private Outcome outcome = Outcome.NOTHING;
  private int initialCount;
  private int initialSource;
  private int initialDestination;

  /**
   * A bad address is reported once for each start, as the PC is unrelated to a running transfer.
   */
  private boolean targetReported;

  Channel(
      Signal irq,
      int number,
      ChannelRegisters registers,
      ChannelRequests requests,
      DmaRules rules,
      DmaController controller) {
    this.number = number;
    this.registers = registers;
    this.requests = requests;
    this.rules = rules;
    this.controller = controller;
    this.irq = irq;
    requests.listen(controller::requestBus);
    registers.status.reads(this::shownStatus);
    registers.controlB.steady();
    registers.controlA.onWrite((previous, written, lanes) -> controlAWritten(previous));
    registers.controlB.onWrite(this::controlBWritten);
    registers.countAlone.beforeWrite(
        (previous, written, lanes) -> {
          int before = registers.controlA.get();
          registers.count.set((written & lanes) | (before & ~lanes));
          controlAWritten(before);
        });
    registers.source.onWrite(
        (previous, written, lanes) -> {
          initialSource = written;
          checkChange(registers.source, previous);
        });
    registers.destination.onWrite(
        (previous, written, lanes) -> {
          initialDestination = written;
          checkChange(registers.destination, previous);
        });
  }

  boolean isEnabled() {
    return registers.enable.isSet();
  }

  boolean isPaused() {
    return registers.pause.isSet();
  }

  /** Firmware can enable a trigger's ICR after it has enabled the channel. */
  void triggerRaised(DmaTrigger trigger) {
    if (isEnabled() && requests.trigger() == trigger) {
      rules.checkTrigger(registers.inputSelect, trigger);
    }
  }

  boolean wantsBus() {
    return isEnabled() && !isPaused() && requests.requestsTransfer();
  }

  boolean isToldToStop() {
    return isEnabled() && requests.requestsStop();
  }

  boolean reachesCoreIo() {
    return reachesCoreIo(registers.source.get(), registers.destination.get());
  }

  private boolean reachesCoreIo(int source, int destination) {
    return DmaBus.isCoreIo(destination) || (DmaBus.isCoreIo(source) && !registers.isFlyBy());
  }

  boolean hasBlockToFinish() {
    return outcome != Outcome.NOTHING || isToldToStop();
  }

  /** Moves a block, and in burst or demand mode as many more as the tenure allows. */
  void moveBlocks(DmaBus bus, BusTenure tenure) {
    int size = registers.bytesPerTransfer();
    int transfers = registers.transfersPerBlock();
    boolean flyBy = registers.isFlyBy();
    boolean toMemory = registers.type.get() == ChannelRegisters.IO_TO_MEMORY;
    boolean burst = registers.mode.get() == ChannelRegisters.BURST;
    boolean continuous = requests.lastsBeyondABlock();
    long source = Integer.toUnsignedLong(registers.source.get());
    long destination = Integer.toUnsignedLong(registers.destination.get());
    int sourceStride = flyBy ? 0 : registers.sourceStride();
    int destinationStride = registers.destinationStride();
    int blocksLeft = registers.blocksLeft();
    boolean overflowed = false;
    bus.select(number);
    do {
      if (!burst || blocksLeft == 1) {
        // A new request is accepted from the last block of the present one (core manual 6.9.5, item
        // 19).
        requests.release();
      }
      long cycles = 0;
      int left = transfers;
      for (; left > 0 && !overflowed; left--) {
        if (DmaBus.isInCore((int) destination) || (!flyBy && DmaBus.isInCore((int) source))) {
          checkTargets((int) source, (int) destination);
        }
        cycles +=
            flyBy
                ? bus.flyBy((int) destination, size, toMemory)
                : bus.copy((int) source, (int) destination, size);
        source += sourceStride;
        destination += destinationStride;
        overflowed = (source | destination) >>> Integer.SIZE != 0;
      }
      blocksLeft -= left == 0 ? 1 : 0;
      tenure.blockMoved(cycles);
    } while (continuous
        && blocksLeft > 0
        && !overflowed
        && tenure.staysWithChannel()
        && !reachesCoreIo((int) source, (int) destination));
    registers.source.set((int) source);
    registers.destination.set((int) destination);
    registers.count.set(blocksLeft);
    blockMoved(blocksLeft == 0, overflowed);
  }

  /** The last block's bus time is over. A stop request takes priority over that block's result. */
  void finishBlock() {
    Outcome finished = outcome;
    outcome = Outcome.NOTHING;
    if (isToldToStop()) {
      disable();
      setStatus(STOP_REQUESTED);
    } else if (finished == Outcome.REQUEST_SERVED) {
      requests.served();
    } else if (finished == Outcome.COUNT_REACHED) {
      requests.served();
      reloadOrDisable();
      setStatus(ENDED);
    } else if (finished == Outcome.ADDRESS_OVERFLOWED) {
      disable();
      setStatus(ADDRESS_ERROR);
    }
  }

  void disable() {
    registers.enable.set(false);
    requests.forget();
    outcome = Outcome.NOTHING;
  }

  void reset() {
    disable();
    setStatus(0);
  }

  @Override
  public void visitState(StateVisitor state) {
    requests.visitState(state);
    outcome = state.choice("outcome", outcome);
    initialCount = state.i32("initialCount", initialCount);
    initialSource = state.i32("initialSource", initialSource);
    initialDestination = state.i32("initialDestination", initialDestination);
    targetReported = state.bool("targetReported", targetReported);
  }

  private void blockMoved(boolean last, boolean overflowed) {
    if (last) {
      outcome = Outcome.COUNT_REACHED;
      requests.signalLastTransfer();
    } else if (overflowed) {
      outcome = Outcome.ADDRESS_OVERFLOWED;
    } else if (registers.mode.get() == ChannelRegisters.BURST) {
      requests.hold();
    } else if (registers.mode.get() != ChannelRegisters.DEMAND) {
      outcome = Outcome.REQUEST_SERVED;
    }
  }

  private void reloadOrDisable() {
    if (registers.reloadsSource.isSet()) {
      registers.source.set(initialSource);
    }
    if (registers.reloadsDestination.isSet()) {
      registers.destination.set(initialDestination);
    }
    if (registers.reloadsCount.isSet()) {
      registers.count.set(initialCount);
    } else {
      disable();
    }
  }

  private void controlAWritten(int previous) {
    boolean triggered = registers.softwareTrigger.isSet();
    registers.softwareTrigger.set(false);
    boolean wasEnabled = registers.enable.of(previous) != 0;
    int changed = previous ^ registers.controlA.get();
    if (registers.inputSelect.of(changed) != 0 && !requests.isSelectionValid()) {
      rules.prohibitedTrigger(registers.inputSelect);
    }
    if (wasEnabled && registers.pause.of(previous) == 0 && !controller.isHalted()) {
      rules.checkLiveControlA(registers, changed);
    }
    if (registers.count.of(changed) != 0) {
      initialCount = registers.count.get();
    }
    if (!isEnabled() || !controller.isEnabled()) {
      disable();
    } else if (!wasEnabled) {
      start();
    }
    if (triggered) {
      requests.hold();
    }
    controller.requestBus();
  }

  private void start() {
    initialCount = registers.count.get();
    initialSource = registers.source.get();
    initialDestination = registers.destination.get();
    rules.checkStart(number, registers, requests.trigger());
    targetReported = false;
    checkTargets(initialSource, initialDestination);
  }

  private void controlBWritten(int previous, int written, int lanes) {
    checkChange(registers.controlB, previous);
    boolean clears = registers.status.of(lanes) != 0 && registers.status.of(written) == 0;
    setStatus(clears ? 0 : registers.status.get());
    controller.requestBus();
  }

  private void checkChange(Register register, int previous) {
    if (isEnabled() && !isPaused() && !controller.isHalted() && register.get() != previous) {
      rules.changedUnpaused(register, previous);
    }
  }

  private void checkTargets(int source, int destination) {
    if (!targetReported) {
      targetReported = rules.reportBadTarget(registers, source, destination);
    }
  }

  private int shownStatus() {
    boolean suspended = isEnabled() && (isPaused() || controller.isSuspended());
    return registers.status.get() | (suspended ? SUSPENDED : 0);
  }

  private void setStatus(int code) {
    registers.status.set(code);
    irq.set(
        code != 0 && (code == ENDED ? registers.endInterrupt : registers.errorInterrupt).isSet());
  }
}
