package org.frsim.devices.lan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.devices.ChipRule;

/** The MAC's status, interrupt and mode registers, DLCR0 to DLCR7 (MB91403 manual 3.2.1). */
final class DataLink {
  private static final double TOO_SLOW_FOR_100BASE_HERTZ = 25e6;

  final Field transmitted;
  final Field lateCollision;
  final Field collision;
  final Field retryOver;
  final Field packetReady;
  final Field symbolError;
  final Field filterDrop;
  final Field longPacket;
  final Field shortPacket;
  final Field alignmentError;
  final Field crcError;
  final Field overflow;
  final Field collisionCount;
  final Field bufferEmpty;
  final Field takesShortPackets;
  final Field addressMode;

  private final DeviceContext device;
  private final Clock clock;
  private final Signal interrupt;
  private final Register transmitStatus;
  private final Register receiveStatus;
  private final Register transmitEnables;
  private final Register receiveEnables;
  private final Field carrier;
  private final Field notLoopback;
  private final Field stopped;
  private final Field bank;
  private final Field bigEndian;
  private final List<Runnable> startOrStopActions = new ArrayList<>();
  private BooleanSupplier packetsRemain = () -> false;
  private BooleanSupplier linkInterrupt = () -> false;

  DataLink(DeviceContext device, Registers registers, Clock clock, Signal interrupt) {
    this.device = device;
    this.clock = clock;
    this.interrupt = interrupt;

    transmitStatus = registers.byteWide("DLCR0", 0).describedAs("Transmit status");
    receiveStatus = registers.byteWide("DLCR1", 1).describedAs("Receive status");
    transmitEnables = registers.byteWide("DLCR2", 2).describedAs("Transmit interrupt enables");
    receiveEnables = registers.byteWide("DLCR3", 3).describedAs("Receive interrupt enables");
    transmitted = cause(transmitStatus, transmitEnables, "TMT_OK", 7, "All frames are sent");
    carrier = transmitStatus.flag("NET_BSY", 6).describedAs("There is a carrier");
    lateCollision = cause(transmitStatus, transmitEnables, "LTE_COL", 3, "Late collision");
    collision = cause(transmitStatus, transmitEnables, "COL", 2, "Collision");
    retryOver = cause(transmitStatus, transmitEnables, "RETRY_OVER", 1, "Too many collisions");
    packetReady = cause(receiveStatus, receiveEnables, "PKT_RDY", 7, "A frame has been received");
    symbolError = cause(receiveStatus, receiveEnables, "RX_ERR", 6, "The PHY signalled an error");
    filterDrop = cause(receiveStatus, receiveEnables, "FIL_DROP", 5, "The filter dropped a frame");
    longPacket = cause(receiveStatus, receiveEnables, "RX_LNG_PKT", 4, "A frame was too long");
    shortPacket = cause(receiveStatus, receiveEnables, "RX_SRT_PKT", 3, "A frame was too short");
    alignmentError = cause(receiveStatus, receiveEnables, "ALG_ERR", 2, "Alignment error");
    crcError = cause(receiveStatus, receiveEnables, "CRC_ERR", 1, "CRC error");
    overflow = cause(receiveStatus, receiveEnables, "OVRFLO", 0, "The receive buffer overflowed");
    transmitStatus.onWrite(this::updateInterrupt);
    receiveStatus.onWrite(this::receiveStatusWritten);
    transmitEnables.onWrite(this::updateInterrupt);
    receiveEnables.onWrite(this::updateInterrupt);

    Register transmitMode = registers.byteWide("DLCR4", 4).describedAs("Transmit mode");
    collisionCount =
        transmitMode
            .resetTo(0x02)
            .field("COL", 4, 4)
            .describedAs("Collisions of the last frame")
            .readOnly();
    notLoopback = transmitMode.flag("LBC", 1).describedAs("0 is loopback");

    Register receiveMode = registers.byteWide("DLCR5", 5).describedAs("Receive mode");
    bufferEmpty =
        receiveMode
            .resetTo(0x41)
            .flag("BUF_EMP", 6)
            .describedAs("The receive buffer is empty")
            .readOnly();
    takesShortPackets = receiveMode.flag("ENA_SRT_PKT", 3).describedAs("Accept short frames");
    addressMode = receiveMode.field("AM", 0, 2).describedAs("Address match mode");

    Register control1 = registers.byteWide("DLCR6", 6).describedAs("Control 1").resetTo(0x80);
    stopped =
        control1
            .flag("ENA_DLC", 7)
            .describedAs("1 stops the MAC")
            .onChange(() -> startOrStopActions.forEach(Runnable::run));

    Register control2 = registers.byteWide("DLCR7", 7).describedAs("Control 2");
    bank = control2.field("RBNK", 2, 2).describedAs("Register bank");
    bigEndian = control2.flag("BYTE_SWAP", 0).describedAs("Big-endian buffer data");

    device.onReset(level -> updateInterrupt());
  }

  void onCarrier(BooleanSupplier sensed) {
    carrier.shows(sensed);
    transmitStatus.steady();
  }

  void onPacketsRemaining(BooleanSupplier remain) {
    packetsRemain = remain;
  }

  /** The management interface shares the MAC's interrupt line. */
  void onLinkInterrupt(BooleanSupplier requested) {
    linkInterrupt = requested;
  }

  void onStartOrStop(Runnable action) {
    startOrStopActions.add(action);
  }

  /** ENA DLC is active low. */
  boolean isRunning() {
    return !stopped.isSet();
  }

  boolean isClocked() {
    return clock.period() != 0;
  }

  boolean isLoopback() {
    return !notLoopback.isSet();
  }

  /** From 0 to 2: the codes 10 and 11 both select bank 2. */
  int bank() {
    return Math.min(bank.get(), 2);
  }

  /** Converts, either way, between frame data at BMPR8 and a word whose top byte is sent first. */
  int inPortOrder(int word) {
    return bigEndian.isSet() ? word : Integer.reverseBytes(word);
  }

  void raise(Field cause) {
    cause.set(true);
    updateInterrupt();
  }

  void updateInterrupt() {
    interrupt.set(
        (transmitStatus.get() & transmitEnables.get()) != 0
            || (receiveStatus.get() & receiveEnables.get()) != 0
            || linkInterrupt.getAsBoolean());
  }

  /** Called for each frame that the MAC sends or receives. */
  void checkClock(LinkMode mode) {
    if (mode.isFast() && isClocked() && clock.hertz() <= TOO_SLOW_FOR_100BASE_HERTZ) {
      String megahertz = Double.toString(Math.round(clock.hertz() / 1e4) / 100.0);
      device.broken(
          ChipRule.LAN_100_CLOCK,
          "a frame at 100 Mbit/s needs CLKT above 25 MHz, but it is " + megahertz + " MHz");
    }
  }

  private void receiveStatusWritten() {
    if (packetsRemain.getAsBoolean()) {
      packetReady.set(true);
    }
    updateInterrupt();
  }

  private static Field cause(
      Register status, Register enables, String name, int bit, String about) {
    enables.flag("ENA_" + name, bit).describedAs("Interrupt on " + name);
    return status.flag(name, bit).describedAs(about).clearedByWritingOne();
  }
}
