package org.frsim.devices.dma;

import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;

/** One DMA channel's registers (core manual 6.9.4). */
final class ChannelRegisters {
  // DMACB.TYPE
  static final int MEMORY_TO_IO = 1;
  static final int IO_TO_MEMORY = 2;

  // DMACB.MOD
  static final int BURST = 1;
  static final int DEMAND = 2;

  // DMACA.IS
  static final int DREQ_HIGH = 0b01110;
  static final int DREQ_LOW = 0b01111;

  private static final int PROHIBITED = 3;
  private static final int LARGEST_BLOCK = 16;
  private static final int LARGEST_COUNT = 0x10000;

  /** The lower half of DMACA, for accesses that cover no more than it. */
  final Register countAlone;

  final Register controlA;
  final Register controlB;
  final Register source;
  final Register destination;

  final Field enable;
  final Field pause;
  final Field softwareTrigger;
  final Field inputSelect;
  final Field count;
  final Field type;
  final Field mode;
  final Field reloadsCount;
  final Field reloadsSource;
  final Field reloadsDestination;
  final Field errorInterrupt;
  final Field endInterrupt;
  final Field status;

  private final Field blockSize;
  private final Field wordSize;
  private final Field sourceDown;
  private final Field destinationDown;
  private final Field sourceStep;
  private final Field destinationStep;

  ChannelRegisters(Registers registers, int channel) {
    countAlone = registers.half("DTC" + channel, 2 + 8 * channel).widths(2);
    controlA = registers.word("DMACA" + channel, 8 * channel).describedAs("Control A");
    enable = controlA.flag("DENB", 31);
    pause = controlA.flag("PAUS", 30);
    softwareTrigger = controlA.flag("STRG", 29).writeOnly();
    inputSelect = controlA.field("IS", 24, 5);
    controlA.field("ZERO", 20, 4).readOnly().mustBe(0);
    blockSize = controlA.field("BLK", 16, 4);
    count = controlA.field("DTC", 0, 16);
    countAlone.describedAs("Transfer count: the lower half of DMACA").reads(count::get).steady();

    controlB = registers.word("DMACB" + channel, 4 + 8 * channel).describedAs("Control B");
    type = controlB.field("TYPE", 30, 2).prohibits(PROHIBITED);
    mode = controlB.field("MOD", 28, 2).prohibits(PROHIBITED);
    wordSize = controlB.field("WS", 26, 2).prohibits(PROHIBITED);
    sourceDown = controlB.flag("SADM", 25);
    destinationDown = controlB.flag("DADM", 24);
    reloadsCount = controlB.flag("DTCR", 23);
    reloadsSource = controlB.flag("SADR", 22);
    reloadsDestination = controlB.flag("DADR", 21);
    errorInterrupt = controlB.flag("ERIE", 20);
    endInterrupt = controlB.flag("EDIE", 19);
    status = controlB.field("DSS", 16, 3).readOnly();
    sourceStep = controlB.field("SASZ", 8, 8);
    destinationStep = controlB.field("DASZ", 0, 8);

    source = registers.word("DMASA" + channel, 0xE00 + 8 * channel).widths(4);
    destination = registers.word("DMADA" + channel, 0xE04 + 8 * channel).widths(4);
    source.describedAs("Source address");
    destination.describedAs("Destination address, or the memory address of a fly-by transfer");
  }

  boolean isFlyBy() {
    return type.get() == MEMORY_TO_IO || type.get() == IO_TO_MEMORY;
  }

  boolean usesDreq() {
    return inputSelect.get() == DREQ_HIGH || inputSelect.get() == DREQ_LOW;
  }

  int transfersPerBlock() {
    if (mode.get() == DEMAND) {
      return 1;
    }
    return blockSize.isSet() ? blockSize.get() : LARGEST_BLOCK;
  }

  int blocksLeft() {
    return count.isSet() ? count.get() : LARGEST_COUNT;
  }

  int bytesPerTransfer() {
    return 1 << Math.min(wordSize.get(), 2);
  }

  int sourceStride() {
    return sourceDown.isSet() ? -sourceStep.get() : sourceStep.get();
  }

  int destinationStride() {
    return destinationDown.isSet() ? -destinationStep.get() : destinationStep.get();
  }
}
