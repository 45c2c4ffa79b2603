package org.frsim.devices.chips;

import static org.frsim.devices.ChipDescription.Hertz.megahertz;
import static org.frsim.devices.ChipDescription.Hertz.upToMegahertz;

import java.util.List;
import org.frsim.core.cpu.CpuModel;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipDescription.BusPins;
import org.frsim.devices.ChipDescription.Buses;
import org.frsim.devices.ChipDescription.Clocks;
import org.frsim.devices.ChipDescription.Interrupts;
import org.frsim.devices.ChipDescription.OnChipArea;
import org.frsim.devices.bitsearch.BitSearch;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.crypto.CryptoEngines;
import org.frsim.devices.dma.DmaController;
import org.frsim.devices.dsu.DebugSupportUnit;
import org.frsim.devices.exif.ExternalInterface;
import org.frsim.devices.gpio.Gpio;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.interrupt.DelayedInterrupt;
import org.frsim.devices.interrupt.ExternalInterrupts;
import org.frsim.devices.interrupt.InterruptUnit;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timer.ReloadTimer;
import org.frsim.devices.timer.UTimer;
import org.frsim.devices.uart.Uart;

/** The MB91403, from its manual's sections 1.4 to 1.7 and appendices A and B. */
public final class Mb91403 {
  static final CpuModel CPU = new CpuModel(List.of(new R15Erratum()));

  static final Clocks CLOCKS =
      new Clocks(
          /* ticksPerCrystalCycle= */ 840,
          /* crystal= */ megahertz(10, 50),
          /* pll= */ megahertz(32.5, 62.5),
          /* cpu= */ upToMegahertz(33),
          /* peripheral= */ upToMegahertz(16.5),
          /* bus= */ upToMegahertz(33));

  static final Interrupts INTERRUPTS =
      new Interrupts(
          /* lastVector= */ 63,
          /* vectorsPerIcr= */ 1,
          /* externalInputs= */ 8,
          /* dmaRequestLines= */ 2);

  private static final Buses BUSES =
      new Buses(
          /* reservedStart= */ 0x20000,
          /* reservedEnd= */ 0x50000,
          List.of(
              new OnChipArea(2, 0x010F0000, 0x10000, 1, false),
              new OnChipArea(3, 0x01100000, 0x40000, 4, false),
              new OnChipArea(4, 0x01140000, 0x10000, 4, /* needsWriteRecovery= */ true),
              new OnChipArea(5, 0x01150000, 0x10000, 4, false)),
          new BusPins(/* firstChipSelect= */ 6, /* addressBits= */ 23, /* dataBits= */ 16),
          /* externalBootChipSelect= */ 6);

  private static final List<Block> BLOCKS =
      List.of(
          ClockControl.TYPE.at(0x480, "clock").vectors(47, "time base"),
          InstructionCache.TYPE.at(0x307, "cache"),
          MemoryInterface.TYPE.at(0x640, "memif"),
          InterruptUnit.TYPE.at(0x440, "intc").registerAt(0x45, "HRCL"),
          ExternalInterrupts.TYPE
              .at(0x40, "extint")
              .vectors(16, "LAN", "crypto", "INT2", "External IF", "I2C", "GPIO", "INT6", "INT7")
              .dmaSources(0x14, 0x15, 0x18, 0x19),
          DelayedInterrupt.TYPE.at(0x44, "delayed").vectors(63, "delayed"),
          BitSearch.TYPE.at(0x3F0, "bitsearch"),
          ReloadTimer.TYPE.at(0x48, "timer0").vectors(24, "timer 0").dmaSources(0x16),
          ReloadTimer.TYPE.at(0x50, "timer1").vectors(25, "timer 1").dmaSources(0x17),
          ReloadTimer.TYPE.at(0x58, "timer2").vectors(26, "timer 2"),
          UTimer.TYPE.at(0x6C, "utimer1").vectors(46, "U-timer 1"),
          UTimer.TYPE.at(0x64, "utimer0").vectors(45, "U-timer 0").clockedBy("utimer1"),
          Uart.TYPE
              .at(0x60, "uart0")
              .vectors(27, "UART0 in")
              .vectors(29, "UART0 out")
              .dmaSources(0x10, 0x12)
              .clockedBy("utimer0"),
          Uart.TYPE
              .at(0x68, "uart1")
              .vectors(28, "UART1 in")
              .vectors(30, "UART1 out")
              .dmaSources(0x11, 0x13)
              .clockedBy("utimer1"),
          DmaController.TYPE
              .at(0x200, "dma")
              .vectors(31, "DMA 0", "DMA 1", "DMA 2", "DMA 3", "DMA 4"),
          Lan.TYPE.at(0x01100000, "lan").externalInterrupt(0).dmaChannel(0),
          Gpio.TYPE
              .at(0x01140020, "gpio")
              .externalInterrupt(5)
              .port("PB", 22)
              .port("PA", 4)
              .pins("INT6", "INT7")
              .interruptPins(6, "INT6", "INT7"),
          ExternalInterface.TYPE
              .at(0x01140000, "exif")
              .externalInterrupt(3)
              .dmaChannel(1)
              .pins("PB17", "PB16"),
          I2cBus.TYPE.at(0x010F0000, "i2c").externalInterrupt(4),
          CryptoEngines.CIPHER.at(0x01110000, "cipher").externalInterrupt(1),
          CryptoEngines.HASH.at(0x01120000, "hash").externalInterrupt(1),
          CryptoEngines.DIFFIE_HELLMAN.at(0x01150000, "dh").externalInterrupt(1),
          DebugSupportUnit.TYPE.at(0xB00, "dsu"));

  /** Every rule comes from this chip's manual, the errata of its section 1.5.5 among them. */
  public static final ChipDescription CHIP =
      new ChipDescription(
          "mb91403", CPU, CLOCKS, INTERRUPTS, BUSES, BLOCKS, "uart0", Chips.ALL_RULES);

  private Mb91403() {}
}
