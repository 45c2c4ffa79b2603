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
    enable = controlA.flag("DENB", 31).describedAs("Enable the channel");
    pause = controlA.flag("PAUS", 30).describedAs("Pause the channel");
    softwareTrigger =
        controlA.flag("STRG", 29).describedAs("Request a transfer by software").writeOnly();
    inputSelect = controlA.field("IS", 24, 5).describedAs("Request source");
    controlA.field("ZERO", 20, 4).describedAs("Reserved; write 0").readOnly().mustBe(0);
    blockSize = controlA.field("BLK", 16, 4).describedAs("Transfers in a block; 0 is 16");
    count = controlA.field("DTC", 0, 16).describedAs("Blocks left; 0 is 65536");
    countAlone.describedAs("Transfer count: the lower half of DMACA").reads(count::get).steady();

    controlB = registers.word("DMACB" + channel, 4 + 8 * channel).describedAs("Control B");
    type =
        controlB
            .field("TYPE", 30, 2)
            .describedAs("0 is two-cycle; 1 and 2 are fly-by from and to memory")
            .prohibits(PROHIBITED);
    mode =
        controlB
            .field("MOD", 28, 2)
            .describedAs("0 is block, 1 burst, 2 demand")
            .prohibits(PROHIBITED);
    wordSize =
        controlB
            .field("WS", 26, 2)
            .describedAs("0 is bytes, 1 halfwords, 2 words")
            .prohibits(PROHIBITED);
    sourceDown = controlB.flag("SADM", 25).describedAs("Count the source address down");
    destinationDown = controlB.flag("DADM", 24).describedAs("Count the destination address down");
    reloadsCount = controlB.flag("DTCR", 23).describedAs("Reload the count at the end");
    reloadsSource = controlB.flag("SADR", 22).describedAs("Reload the source address at the end");
    reloadsDestination =
        controlB.flag("DADR", 21).describedAs("Reload the destination address at the end");
    errorInterrupt = controlB.flag("ERIE", 20).describedAs("Interrupt on an error");
    endInterrupt = controlB.flag("EDIE", 19).describedAs("Interrupt at the end");
    status = controlB.field("DSS", 16, 3).describedAs("Why the channel stopped").readOnly();
    sourceStep = controlB.field("SASZ", 8, 8).describedAs("Source address step");
    destinationStep = controlB.field("DASZ", 0, 8).describedAs("Destination address step");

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
