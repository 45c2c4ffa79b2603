package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.port.InputPort;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRig;

/** Drives the LAN controller as firmware would, with CLKT at 32 MHz. */
final class LanDriver {
  static final int DLCR0 = 0;
  static final int DLCR1 = 1;
  static final int DLCR2 = 2;
  static final int DLCR3 = 3;
  static final int DLCR4 = 4;
  static final int DLCR5 = 5;
  static final int DLCR6 = 6;
  static final int DLCR7 = 7;
  static final int BANKED = 8;
  static final int BMPR10 = 0xA;
  static final int BMPR12 = 0xC;
  static final int BMPR14 = 0xE;
  static final int BMPR8 = 0x10;
  static final int FL_CMD = 0x14;
  static final int FL_STATUS = 0x18;
  static final int FL_DATA = 0x1C;
  static final int FL_CONTROL = 0x20;
  static final int FL_SUBNET = 0x24;
  static final int SMI_CMD = 0x28;
  static final int SMI_CMD_ST = 0x2C;
  static final int SMI_DATA = 0x30;
  static final int SMI_POLLINTVL = 0x34;
  static final int SMI_PHY_ADD = 0x38;
  static final int SMI_CONTROL = 0x3C;
  static final int SMI_STATUS = 0x40;
  static final int SMI_INTENABLE = 0x44;
  static final int SMI_MDCDIV = 0x48;

  static final long MILLISECOND = 1_000_000;

  final ChipRig chip = ChipRig.only(32_000_000, "intc", "dma", "lan");
  final Backplane backplane = chip.backplane;
  final Machine machine = backplane.machine();
  final List<byte[]> sent = new ArrayList<>();
  final List<Long> sentNanos = new ArrayList<>();
  final List<Verdict> verdicts = new ArrayList<>();
  final List<Long> verdictNanos = new ArrayList<>();

  private final Scheduler scheduler = machine.scheduler();
  private final RegisterSpace space = backplane.spaceOf(0x01100000, 1);

  LanDriver() {

    listen(Lan.TRANSMIT_PORT, sent::add, sentNanos);
    listen(Lan.VERDICT_PORT, message -> verdicts.add(Verdict.decode(message)), verdictNanos);
  }

  /** Sets the node ID to {@link Frames#BOARD}, selects bank 2 and big-endian data, and starts. */
  LanDriver start() {
    writeByte(DLCR7, 0);
    for (int i = 0; i < 6; i++) {
      writeByte(BANKED + i, Frames.address(Frames.BOARD)[i]);
    }
    writeByte(DLCR7, 0x09);
    writeByte(DLCR6, 0);
    return this;
  }

  int readByte(int offset) {
    return read(offset, 1);
  }

  int readWord(int offset) {
    return read(offset, 4);
  }

  int read(int offset, int size) {
    return space.read(offset, size, Access.READ);
  }

  void writeByte(int offset, int value) {
    write(offset, 1, value & 0xFF);
  }

  void writeWord(int offset, int value) {
    write(offset, 4, value);
  }

  void write(int offset, int size, int value) {
    space.write(offset, size, value);
  }

  void pass(long nanos) {
    scheduler.advanceTo(scheduler.now() + scheduler.toTicks(nanos));
  }

  long nanos() {
    return scheduler.nowNanos();
  }

  InputPort port(String name) {
    return machine.ports().inputs().get(name);
  }

  void offer(byte[] frame) {
    port(Lan.RECEIVE_PORT).deliver(frame);
  }

  /** Lets a frame arrive in full. */
  Verdict receive(byte[] frame) {
    offer(frame);
    pass(2 * MILLISECOND);
    return verdicts.get(verdicts.size() - 1);
  }

  /** Whether the frame is let in; the buffer is left empty. */
  boolean passes(byte[] frame) {
    receive(frame);
    boolean stored = !isBufferEmpty();
    writeByte(BMPR14, 0x04);
    return stored;
  }

  boolean isBufferEmpty() {
    return (readByte(DLCR5) & 0x40) != 0;
  }

  byte[] readPacket() {
    int length = readWord(BMPR8);
    ByteBuffer bytes = ByteBuffer.allocate(length + 3);
    while (bytes.position() < length) {
      bytes.putInt(readWord(BMPR8));
    }
    return Arrays.copyOf(bytes.array(), length);
  }

  void load(byte[] frame) {
    writeWord(BMPR8, frame.length);
    ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(frame, frame.length + 3));
    while (bytes.position() < frame.length) {
      writeWord(BMPR8, bytes.getInt());
    }
  }

  void send(byte[] frame) {
    load(frame);
    writeByte(BMPR10, 0x81);
  }

  /** The table access of manual 3.4.6.1. */
  void writeTable(int data, int command) {
    writeWord(FL_DATA, data);
    writeWord(FL_CMD, command);
    awaitClear(FL_STATUS);
  }

  /** The read procedure of manual 3.5.4, for the PHY at address 1. */
  int readPhy(int register) {
    writeWord(SMI_CMD, (register << 8) | 1);
    awaitClear(SMI_CMD_ST);
    return readWord(SMI_DATA);
  }

  void writePhy(int register, int value) {
    writeWord(SMI_DATA, value);
    writeWord(SMI_CMD, 0x8000 | (register << 8) | 1);
    awaitClear(SMI_CMD_ST);
  }

  /** Polls the PHY in this SMI_CONTROL mode until the link has settled. */
  LanDriver poll(int control) {
    writeWord(SMI_CONTROL, control);
    writeWord(SMI_PHY_ADD, 1);
    writeWord(SMI_POLLINTVL, 1);
    pass(5 * MILLISECOND);
    return this;
  }

  boolean interrupts() {
    return backplane.externalInterrupt(0).isHigh();
  }

  List<String> brokenRules() {
    return machine.rules().violations().stream().map(breach -> breach.rule().id()).toList();
  }

  private void awaitClear(int statusRegister) {
    for (int tries = 0; (readWord(statusRegister) & 1) != 0; tries++) {
      assertThat(tries).as("polls of a busy bit").isLessThan(1000);
      pass(1000);
    }
  }

  private void listen(String port, Consumer<byte[]> sink, List<Long> times) {
    machine.ports().outputs().get(port).connect(sink.andThen(message -> times.add(nanos())));
  }
}
