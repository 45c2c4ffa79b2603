package org.frsim.devices.exif;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;
import org.frsim.devices.FlyByPort;
import org.frsim.devices.gpio.Gpio;

/** The External IF's registers and FIFOs (MB91403 manual 4.6 and 4.7). */
public final class ExternalInterface {
  /** Its pins are DREQRX, then DREQTX, which it borrows from port B. */
  public static final BlockType TYPE =
      BlockType.single("external-interface", 0x20, ExternalInterface::new);

  private static final int TX_BYTES = 1536;

  // The causes of an interrupt, at the places of their enable bits in EXIFCR.
  private static final int TX_EMPTY = 1 << 6;
  private static final int RX_FULL = 1 << 5;
  private static final int RX_REGISTER = 1 << 4;

  private final DeviceContext device;
  private final Gpio gpio;
  private final int dreqRxPin;
  private final int dreqTxPin;
  private final Signal interrupt;
  private final Signal dmaRequest;
  private final HostProcessor host;
  private final ReceiveFifo received = new ReceiveFifo();
  private final ByteRing toSend = new ByteRing(TX_BYTES);
  private final Field rxRegister;
  private final Field txRegister;
  private final Register control;
  private final Field mode;
  private final Field txDma;
  private final Field rxDma;
  private final Field sending;
  private final Field receiving;
  private final Field txRegisterRead;
  private final Field rxRegisterWritten;

  private boolean txRegisterLoaded;
  private boolean txRefilling;
  private boolean clearOwed;
  private int causes;

  private ExternalInterface(Backplane backplane, Block block) {
    Gpio ports = backplane.find(Gpio.class);
    if (ports == null) {
      throw new IllegalArgumentException("'" + block.name() + "' needs the pins of 'gpio'");
    }
    gpio = ports;
    dreqRxPin = gpio.maskOf(block.pinNames().get(0));
    dreqTxPin = gpio.maskOf(block.pinNames().get(1));
    device = backplane.machine().newDevice(block.name(), "MB91403 manual 4.7");
    interrupt = backplane.externalInterrupt(block.externalInterrupt());
    dmaRequest = backplane.dmaRequest(block.dmaChannel());
    host = new HostProcessor(device, backplane.busClock(), this);
    backplane.connectors().add(host.connector());

    Registers registers = backplane.registers(device, block);
    registers
        .word("EXIFRXDR", 0x00)
        .describedAs("Receive FIFO data")
        .readOnly()
        .reads(() -> peekReceived(4))
        .afterRead(() -> dropReceived(4));
    registers
        .word("EXIFTXDR", 0x04)
        .describedAs("Send FIFO data")
        .writeOnly()
        .onWrite((previous, written, lanes) -> queue(4, written & lanes));
    rxRegister =
        registers
            .word("EXIFRXR", 0x08)
            .describedAs("Receive register")
            .readOnly()
            .field("RR", 16, 16)
            .describedAs("The value from the host");
    txRegister =
        registers
            .word("EXIFTXR", 0x0C)
            .describedAs("Send register")
            .onWrite(this::loadTxRegister)
            .field("TR", 16, 16)
            .describedAs("The value for the host");

    control =
        registers
            .word("EXIFCR", 0x10)
            .describedAs("External IF control")
            .onWrite(this::controlWritten);
    mode =
        control
            .field("SEL", 9, 2)
            .describedAs("0 is a 16-bit host, 1 an 8-bit host, others port B");
    txDma = control.flag("TX_DMA_ENA", 8).describedAs("Request DMA to fill the send FIFO");
    rxDma = control.flag("RX_DMA_ENA", 7).describedAs("Request DMA to empty the receive FIFO");
    control.flag("INT_TX_EMP", 6).describedAs("Interrupt when the send FIFO is empty");
    control.flag("INT_RX_FULL", 5).describedAs("Interrupt when a receive FIFO is full");
    control.flag("INT_RX_REG_IN", 4).describedAs("Interrupt when the host writes the register");
    control.trigger("TX_CLR", 3, this::clearSendSide).describedAs("Clear the send side");
    control.trigger("RX_CLR", 2, this::clearReceiveSide).describedAs("Clear the receive side");
    sending = control.flag("TX_STAT", 1).describedAs("Enable sending");
    receiving =
        control
            .flag("RX_STAT", 0)
            .describedAs("Enable receiving")
            .onChange(this::receivingSwitched);

    Register status =
        registers
            .word("EXIFSR", 0x14)
            .describedAs("External IF status")
            .readOnly()
            .afterRead(this::acknowledge)
            .steadyWhile(this::isAcknowledged);
    status
        .field("TX_FIFO", 6, 2)
        .describedAs("State of the send FIFO")
        .reads(() -> toSend.size() == 0 ? 0 : txIsFull() ? 2 : 1);
    status
        .field("RX_FIFO_B", 4, 2)
        .describedAs("State of receive FIFO B")
        .reads(() -> received.status(1));
    status
        .field("RX_FIFO_A", 2, 2)
        .describedAs("State of receive FIFO A")
        .reads(() -> received.status(0));
    txRegisterRead =
        status.flag("TX_REG_OUT", 1).describedAs("The host has read the send register");
    rxRegisterWritten =
        status.flag("RX_REG_IN", 0).describedAs("The host has written the receive register");

    Register rxSizes =
        registers.word("EXIFRXSR", 0x18).describedAs("Receive FIFO sizes").readOnly().steady();
    rxSizes.field("AP_RXSIZE", 16, 16).describedAs("Bytes that can be read").reads(this::readable);
    rxSizes
        .field("DISAP_RXSIZE", 0, 16)
        .describedAs("Bytes that cannot be read yet")
        .reads(() -> received.size() - readable());
    registers
        .word("EXIFTXSR", 0x1C)
        .describedAs("Send FIFO room")
        .readOnly()
        .resetTo(TX_BYTES << 16)
        .steady()
        .field("AP_TXSIZE", 16, 16)
        .describedAs("Bytes that can be written")
        .reads(toSend::room);

    backplane.connectFlyBy(block.dmaChannel(), new FlyBy());
    device.state(this::visitState);
    device.onReset(level -> reset());
  }

  /** The bytes that one of the host's bus cycles moves, or 0 while the pins are port B's. */
  int hostWidth() {
    return Math.max(0, 2 - mode.get());
  }

  /** How many bytes the host may write. DREQRX is active unless this is 0. */
  int hostRoom() {
    return receiving.isSet() && hostWidth() > 0 ? received.room() : 0;
  }

  /** How many bytes the host may read from the FIFO. */
  int hostBacklog() {
    return sending.isSet() && hostWidth() > 0 ? toSend.size() : 0;
  }

  boolean hasRegisterForHost() {
    return sending.isSet() && hostWidth() > 0 && txRegisterLoaded;
  }

  void hostWrites(byte[] data) {
    int fullBefore = received.fullSides();
    for (byte value : data) {
      received.add(value);
    }
    update(received.fullSides() > fullBefore ? RX_FULL : 0);
  }

  void hostWritesRegister(int value) {
    rxRegister.set(value & hostLanes());
    rxRegisterWritten.set(true);
    update(RX_REGISTER);
  }

  byte[] hostReads(int count) {
    byte[] data = new byte[count];
    for (int i = 0; i < count; i++) {
      data[i] = (byte) toSend.peek(i);
    }
    toSend.drop(count);
    update(toSend.size() == 0 ? TX_EMPTY : 0);
    return data;
  }

  int hostReadsRegister() {
    txRegisterLoaded = false;
    txRegisterRead.set(true);
    update(0);
    return txRegister.get() & hostLanes();
  }

  /** An 8-bit host is on EXD15 to EXD8. */
  private int hostLanes() {
    return hostWidth() == 1 ? 0xFF00 : 0xFFFF;
  }

  /** The side that the host is filling can be read only once reception is stopped. */
  private int readable() {
    return received.size() - (receiving.isSet() ? received.unfinished() : 0);
  }

  private int peekReceived(int size) {
    int available = readable();
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = (value << 8) | (i < available ? received.peek(i) : 0);
    }
    return value;
  }

  private void dropReceived(int size) {
    if (readable() == 0) {
      device.broken(ChipRule.EXIF_RX, "exif.EXIFRXDR read while exif.EXIFRXSR.AP_RXSIZE is 0");
      return;
    }
    int side = received.readingSide();
    received.drop(Math.min(size, readable()));
    if (received.readingSide() != side && !txWantsDma()) {
      // The request drops between full sides, so that an edge-triggered channel sees each of them.
      dmaRequest.set(false);
    }
    update(0);
  }

  private void queue(int size, int value) {
    if (toSend.room() >= size) {
      for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
        toSend.add(value >>> shift);
      }
      update(0);
    }
  }

  private void loadTxRegister(int previous, int written, int lanes) {
    txRegisterLoaded |= (lanes >>> 16) != 0;
    update(0);
  }

  private void receivingSwitched() {
    clearOwed |= !receiving.isSet();
  }

  private void controlWritten(int previous, int written, int lanes) {
    if (clearOwed && receiving.isSet()) {
      clearOwed = false;
      device.broken(ChipRule.EXIF_RX, receiving.fullName() + " set again without RX_CLR");
    }
    int standing =
        (toSend.size() == 0 ? TX_EMPTY : 0)
            | (received.fullSides() > 0 ? RX_FULL : 0)
            | (rxRegisterWritten.isSet() ? RX_REGISTER : 0);
    update(standing & ~previous);
  }

  private void clearSendSide() {
    toSend.clear();
    txRegister.set(0);
    txRegisterLoaded = false;
    txRegisterRead.set(false);
  }

  private void clearReceiveSide() {
    received.clear();
    rxRegister.set(0);
    rxRegisterWritten.set(false);
    clearOwed = false;
  }

  private boolean isAcknowledged() {
    return !txRegisterRead.isSet()
        && !rxRegisterWritten.isSet()
        && causes == 0
        && !interrupt.isHigh();
  }

  private void acknowledge() {
    txRegisterRead.set(false);
    rxRegisterWritten.set(false);
    causes = 0;
    interrupt.set(false);
  }

  private void reset() {
    clearSendSide();
    clearReceiveSide();
    update(0);
  }

  private boolean txIsFull() {
    return toSend.room() < 4;
  }

  private boolean txWantsDma() {
    return txDma.isSet() && txRefilling;
  }

  private void update(int newCauses) {
    causes = (causes | newCauses) & control.get();
    txRefilling = toSend.size() == 0 || (txRefilling && !txIsFull());
    if (hostWidth() == 0) {
      gpio.lend(0, 0, 0);
    } else {
      int inactive =
          (hostRoom() > 0 ? 0 : dreqRxPin)
              | (hostBacklog() > 0 || hasRegisterForHost() ? 0 : dreqTxPin);
      gpio.lend(
          hostWidth() == 2 ? Gpio.PORT_B : Gpio.PORT_B & ~0xFF, dreqRxPin | dreqTxPin, inactive);
    }
    interrupt.set(causes != 0);
    dmaRequest.set(txWantsDma() || (rxDma.isSet() && received.fullSides() > 0));
    host.proceed();
  }

  private void visitState(StateVisitor state) {
    received.visitState(state.within("rx"));
    toSend.visitState(state.within("tx"));
    txRegisterLoaded = state.bool("txRegisterLoaded", txRegisterLoaded);
    txRefilling = state.bool("txRefilling", txRefilling);
    clearOwed = state.bool("clearOwed", clearOwed);
    causes = state.i32("causes", causes);
  }

  private final class FlyBy implements FlyByPort {
    @Override
    public int take(int size) {
      int value = peekReceived(size);
      dropReceived(size);
      return value;
    }
  }
}
