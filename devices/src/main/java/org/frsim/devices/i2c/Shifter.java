package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;

/** A shift register on the bus: it turns edges into bytes and acknowledges, and sends bytes. */
abstract class Shifter extends LineDriver {
  private static final int NOT_SENDING = -1;
  private static final int DATA_CLOCKS = 8;
  private static final int ALL_CLOCKS = 9;

  private boolean inTransfer;
  private int clocks;
  private int incoming;
  private int outgoing = NOT_SENDING;
  private boolean addressPhase;
  private boolean acknowledged;

  Shifter(BusLines lines, DeviceContext device, String name) {
    super(lines, device, name);
  }

  /** A start condition; a misplaced one came in the middle of a byte. */
  abstract void started(boolean repeated, boolean misplaced);

  /** A stop condition; a misplaced one came in the middle of a byte, or straight after a start. */
  abstract void stopped(boolean misplaced);

  /** Eight bits have passed, whoever sent them. Returns whether to acknowledge them. */
  abstract boolean byteSeen(int value, boolean isAddress);

  /** The ninth clock is over, and SCL is low. */
  abstract void byteEnded(boolean wasAcknowledged, boolean wasAddress);

  /** Arbitration is lost: it sent a 1 and the bus showed a 0. The rest of the byte is not sent. */
  void overruled() {}

  /** Sends a byte during the next eight clocks. */
  final void send(int value) {
    outgoing = value & 0xFF;
    if (!lines.scl()) {
      presentBit();
    }
  }

  /** Lets go of the bus, and ignores it until the next start condition. */
  final void withdraw() {
    inTransfer = false;
    outgoing = NOT_SENDING;
    letGo();
  }

  @Override
  final void startSeen() {
    boolean repeated = inTransfer;
    boolean misplaced = isInsideByte();
    inTransfer = true;
    addressPhase = true;
    clocks = 0;
    outgoing = NOT_SENDING;
    started(repeated, misplaced);
  }

  @Override
  final void stopSeen() {
    boolean misplaced = isInsideByte();
    inTransfer = false;
    outgoing = NOT_SENDING;
    stopped(misplaced);
  }

  @Override
  final void clockRose() {
    if (!inTransfer) {
      return;
    }
    clocks = Math.min(clocks + 1, ALL_CLOCKS);
    if (clocks == ALL_CLOCKS) {
      acknowledged = !lines.sda();
      return;
    }
    incoming = ((incoming << 1) | (lines.sda() ? 1 : 0)) & 0xFF;
    if (outgoing != NOT_SENDING && !pullsSda() && !lines.sda()) {
      outgoing = NOT_SENDING;
      overruled();
    }
  }

  @Override
  void clockFell() {
    if (!inTransfer) {
      return;
    }
    if (clocks == DATA_CLOCKS) {
      outgoing = NOT_SENDING;
      pullSda(byteSeen(incoming, addressPhase));
    } else if (clocks == ALL_CLOCKS) {
      boolean wasAddress = addressPhase;
      addressPhase = false;
      clocks = 0;
      pullSda(false);
      byteEnded(acknowledged, wasAddress);
    } else {
      presentBit();
    }
  }

  /** A proper start or stop condition comes during what would be a byte's first clock. */
  private boolean isInsideByte() {
    return inTransfer && clocks != 1;
  }

  private void presentBit() {
    pullSda(outgoing != NOT_SENDING && (outgoing & (0x80 >>> clocks)) == 0);
  }

  @Override
  void visitState(StateVisitor state) {
    super.visitState(state);
    inTransfer = state.bool("inTransfer", inTransfer);
    clocks = state.i32("clocks", clocks, 0, ALL_CLOCKS);
    incoming = state.i32("incoming", incoming, 0, 0xFF);
    outgoing = state.i32("outgoing", outgoing, NOT_SENDING, 0xFF);
    addressPhase = state.bool("addressPhase", addressPhase);
    acknowledged = state.bool("acknowledged", acknowledged);
  }
}
