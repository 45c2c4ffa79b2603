package org.frsim.devices.lan;

import org.frsim.core.bus.Lanes;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.FlyByPort;
import org.frsim.devices.lan.Verdict.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The MAC's receiving half (MB91403 manual 3.3.2): it judges each frame as its last bit arrives,
 * and hands the ones it keeps to the CPU or to DMA.
 */
final class Receiver implements FlyByPort {
  private static final int SHORTEST = 60;
  private static final int SHORTEST_IF_ENABLED = 16;
  private static final int LONGEST = 1514;

  private final DataLink link;
  private final AddressFilter addresses;
  private final PacketFilter filter;
  private final Signal dmaRequest;
  private final Field dmaEnabled;
  private final OutputPort verdicts;
  private final ReceiveBuffer buffer = new ReceiveBuffer();

  Receiver(
      DeviceContext device,
      Registers registers,
      DataLink link,
      AddressFilter addresses,
      PacketFilter filter,
      Signal dmaRequest) {
    this.link = link;
    this.addresses = addresses;
    this.filter = filter;
    this.dmaRequest = dmaRequest;
    verdicts = device.output("verdict");
    dmaEnabled =
        registers
            .byteWide("BMPR12", 0xC)
            .describedAs("DMA enable")
            .presentWhen(() -> link.bank() == 2)
            .steady()
            .flag("DMA_RENA", 1)
            .describedAs("Request DMA for received data")
            .onChange(this::showFill);
    registers
        .byteWide("BMPR14", 0xE)
        .describedAs("Receive buffer pointer control")
        .presentWhen(() -> link.bank() == 2)
        .steady()
        .trigger("SKIP_RX_PKT", 2, this::skipPacket)
        .describedAs("Skip the rest of the frame");
    link.onPacketsRemaining(buffer::hasUnreadPacket);
    link.onStartOrStop(this::clear);
    device.onReset(level -> clear());
    device.state(state -> buffer.visitState(state.within("receiveBuffer")));
  }

  /** A whole frame has come from the cable. */
  void receive(byte[] frame, @Nullable Damage damage, LinkMode mode) {
    verdicts.send(judge(frame, damage, mode).encode(frame, /* loopedBack= */ false));
  }

  /** The transmitter's frame has come back, through the MAC's loopback or the PHY's. */
  void receiveOwn(byte[] frame, LinkMode mode) {
    verdicts.send(judge(frame, null, mode).encode(frame, /* loopedBack= */ true));
  }

  /** Reports a frame that never got as far as the MAC. */
  void lose(byte[] frame, Reason reason) {
    verdicts.send(Decision.drop(reason).encode(frame, /* loopedBack= */ false));
  }

  int peekWord() {
    return buffer.isAtLength() ? buffer.peek() : link.inPortOrder(buffer.peek());
  }

  void dropWord() {
    buffer.drop();
    if (buffer.isEmpty()) {
      showFill();
    }
  }

  /** MB91403 manual 1.7.4. */
  @Override
  public int leastWaits() {
    return 2;
  }

  /** The port is a word wide, so a narrower transfer still uses up a word. */
  @Override
  public int take(int size) {
    int word = peekWord();
    dropWord();
    return Lanes.extract(word, 0, size);
  }

  private Decision judge(byte[] frame, @Nullable Damage damage, LinkMode mode) {
    if (!link.isRunning() || !link.isClocked()) {
      return Decision.drop(Reason.MAC_STOPPED);
    }
    link.checkClock(mode);
    if (!addresses.accepts(frame)) {
      return Decision.drop(Reason.OTHER_ADDRESS);
    }
    if (damage == Damage.SYMBOL) {
      return refuse(link.symbolError, Reason.SYMBOL_ERROR);
    }
    if (frame.length < (link.takesShortPackets.isSet() ? SHORTEST_IF_ENABLED : SHORTEST)) {
      return refuse(link.shortPacket, Reason.TOO_SHORT);
    }
    if (frame.length > LONGEST) {
      return refuse(link.longPacket, Reason.TOO_LONG);
    }
    if (damage == Damage.ALIGNMENT) {
      // ALG ERR means a wrong CRC as well, which is also what CRC ERR reports.
      link.raise(link.crcError);
      return refuse(link.alignmentError, Reason.ALIGNMENT_ERROR);
    }
    if (damage == Damage.CRC) {
      return refuse(link.crcError, Reason.CRC_ERROR);
    }
    Decision decision = filter.decide(frame);
    if (!decision.passed()) {
      link.raise(link.filterDrop);
    } else if (buffer.add(frame)) {
      showFill();
      link.raise(link.packetReady);
    } else {
      return refuse(link.overflow, Reason.OVERFLOW);
    }
    return decision;
  }

  private Decision refuse(Field status, Reason reason) {
    link.raise(status);
    return Decision.drop(reason);
  }

  private void skipPacket() {
    buffer.skipPacket();
    showFill();
  }

  private void clear() {
    buffer.clear();
    showFill();
  }

  private void showFill() {
    link.bufferEmpty.set(buffer.isEmpty());
    dmaRequest.set(dmaEnabled.isSet() && !buffer.isEmpty());
  }
}
