package org.frsim.devices.lan;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.ChipRule;

/** The MAC's sending half (MB91403 manual 3.3.1). It pads nothing: short frames go out short. */
final class Transmitter extends Station {
  private static final long BACKOFF_SEED = 1;
  private static final int MOST_COLLISIONS_SHOWN = 15;

  private final DeviceContext device;
  private final DataLink link;
  private final Smi smi;
  private final Phy phy;
  private final Receiver receiver;
  private final OutputPort output;
  private final Field packetsLeft;
  private final Event clockBack;
  private final TransmitBuffer buffer = new TransmitBuffer();

  /** TMST has been written, and packets are left. They wait if the MAC is stopped. */
  private boolean started;

  Transmitter(
      DeviceContext device,
      Registers registers,
      DataLink link,
      Smi smi,
      Phy phy,
      Receiver receiver,
      Clock clock,
      Signal stopMode) {
    super(device.machine().scheduler(), step -> device.event("transmit", step), BACKOFF_SEED);
    this.device = device;
    this.link = link;
    this.smi = smi;
    this.phy = phy;
    this.receiver = receiver;
    output = device.output("tx");
    Register count =
        registers
            .byteWide("BMPR10", 0xA)
            .describedAs("Transmit start and packet count")
            .presentWhen(() -> link.bank() == 2)
            .steady()
            .beforeWrite((previous, written, lanes) -> checkNotBusy("BMPR10"))
            .lockedWhen(() -> !isIdle());
    count.trigger("TMST", 7, this::start).describedAs("Start sending");
    packetsLeft = count.field("TX_PKT_CNT", 0, 7).describedAs("Frames left to send");
    link.onStartOrStop(this::macStartedOrStopped);
    clockBack = device.event("transmitAfterStop", this::sendNext);
    stopMode.onChange(
        stopped -> {
          if (stopped && !isIdle()) {
            // The frame is cut off, and sent again from its start when the clock is back: our
            // choice.
            abandon();
            clockBack.afterCycles(clock, 1);
          }
        });
    device.onReset(level -> clear());
    device.state(state -> visitState(state.within("transmitter")));
  }

  /** A word written to BMPR8. */
  void load(int word) {
    checkNotBusy("BMPR8");
    buffer.add(buffer.expectsLength() ? word : link.inPortOrder(word));
  }

  /** The MAC sees a collision only if the PHY signals it and the MAC heeds it. */
  @Override
  LinkMode mode() {
    return LinkMode.of(phy.mode().isFast(), smi.isFullDuplex() || phy.mode().isFullDuplex());
  }

  @Override
  boolean isOnCable() {
    return phy.passesFrames();
  }

  @Override
  int frameLength() {
    return buffer.firstLength();
  }

  @Override
  void collided(int count, int bytes) {
    link.collisionCount.set(Math.min(count, MOST_COLLISIONS_SHOWN));
    link.raise(link.collision);
  }

  @Override
  void finished(Outcome outcome) {
    switch (outcome) {
      case SENT -> deliver(isOnCable());
      case UNHEARD -> deliver(false);
      case LATE_COLLISION -> link.raise(link.lateCollision);
      case TOO_MANY_COLLISIONS -> link.raise(link.retryOver);
    }
    link.collisionCount.set(0);
    buffer.dropFirst();
    packetsLeft.set(buffer.isEmpty() ? 0 : Math.max(0, packetsLeft.get() - 1));
    started = packetsLeft.isSet();
    if (started) {
      sendNext();
    } else {
      link.raise(link.transmitted);
    }
  }

  @Override
  public void visitState(StateVisitor state) {
    super.visitState(state);
    started = state.bool("started", started);
    buffer.visitState(state.within("buffer"));
  }

  private void start() {
    started = packetsLeft.isSet();
    sendNext();
  }

  private void sendNext() {
    if (started && link.isRunning() && !clockBack.isPending()) {
      link.checkClock(phy.mode());
      begin();
    }
  }

  private void deliver(boolean heard) {
    byte[] frame = buffer.first();
    if (frame.length == 0) {
      return;
    }
    if (heard) {
      output.send(frame);
    }
    if (link.isLoopback() || phy.isLoopback()) {
      receiver.receiveOwn(frame, phy.mode());
    }
  }

  private void macStartedOrStopped() {
    if (link.isRunning()) {
      sendNext();
    } else {
      clear();
    }
  }

  private void clear() {
    abandon();
    clockBack.cancel();
    started = false;
    packetsLeft.set(0);
    link.collisionCount.set(0);
    buffer.clear();
  }

  private void checkNotBusy(String register) {
    if (!isIdle()) {
      device.broken(ChipRule.LAN_TX_BUSY, "lan." + register + " written during a transmission");
    }
  }
}
