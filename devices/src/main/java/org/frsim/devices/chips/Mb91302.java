package org.frsim.devices.chips;

import static org.frsim.devices.ChipDescription.Hertz.megahertz;
import static org.frsim.devices.ChipDescription.Hertz.upToMegahertz;

import java.util.List;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipDescription.Buses;
import org.frsim.devices.ChipDescription.Clocks;
import org.frsim.devices.ChipDescription.Interrupts;
import org.frsim.devices.ChipRule;
import org.frsim.devices.Stub;
import org.frsim.devices.bitsearch.BitSearch;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.dma.DmaController;
import org.frsim.devices.gpio.BytePorts;
import org.frsim.devices.interrupt.DelayedInterrupt;
import org.frsim.devices.interrupt.ExternalInterrupts;
import org.frsim.devices.interrupt.InterruptUnit;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timer.ReloadTimer;
import org.frsim.devices.timer.UTimer;
import org.frsim.devices.uart.Uart;

/**
 * The MB91302. We have no manual for it: this comes from eCos's port and a Ghidra module, which
 * show the FR71's blocks at the FR71's addresses. docs/chip.md says what is inferred.
 */
public final class Mb91302 {
  /** eCos allows crystals up to 17 MHz, which suggests 68 MHz. The other limits are unknown. */
  private static final Clocks CLOCKS =
      new Clocks(
          /* ticksPerCrystalCycle= */ 840,
          /* crystal= */ megahertz(1, 17),
          /* pll= */ upToMegahertz(8 * 17),
          /* cpu= */ upToMegahertz(68),
          /* peripheral= */ upToMegahertz(68),
          /* bus= */ upToMegahertz(68));

  private static final Interrupts INTERRUPTS =
      new Interrupts(
          /* lastVector= */ 63,
          /* vectorsPerIcr= */ 1,
          /* externalInputs= */ 8,
          /* dmaRequestLines= */ 0);

  private static final Buses BUSES =
      new Buses(
          /* reservedStart= */ 0x20000,
          /* reservedEnd= */ 0x40000,
          /* onChipAreas= */ List.of(),
          /* pins= */ null,
          /* externalBootChipSelect= */ Block.NONE);

  private static final String[] INTERRUPT_PINS = {
    "INT0", "INT1", "INT2", "INT3", "INT4", "INT5", "INT6", "INT7"
  };

  /** The DMA source codes are unknown, so only software can start a transfer. */
  private static final List<Block> BLOCKS =
      List.of(
          ClockControl.TYPE.at(0x480, "clock").vectors(47, "time base"),
          InstructionCache.TYPE.at(0x307, "cache"),
          MemoryInterface.TYPE.at(0x640, "memif"),
          InterruptUnit.TYPE.at(0x440, "intc").registerAt(0x45, "HRCL"),
          ExternalInterrupts.TYPE.at(0x40, "extint").vectors(16, INTERRUPT_PINS),
          DelayedInterrupt.TYPE.at(0x44, "delayed").vectors(63, "delayed"),
          BitSearch.TYPE.at(0x3F0, "bitsearch"),
          ReloadTimer.TYPE.at(0x48, "timer0").vectors(24, "timer 0"),
          ReloadTimer.TYPE.at(0x50, "timer1").vectors(25, "timer 1"),
          ReloadTimer.TYPE.at(0x58, "timer2").vectors(26, "timer 2"),
          UTimer.TYPE.at(0x74, "utimer2").vectors(46, "U-timer 2"),
          UTimer.TYPE.at(0x6C, "utimer1").vectors(45, "U-timer 1"),
          UTimer.TYPE.at(0x64, "utimer0").vectors(44, "U-timer 0").clockedBy("utimer1"),
          Uart.TYPE
              .at(0x60, "uart0")
              .vectors(27, "UART0 in")
              .vectors(30, "UART0 out")
              .clockedBy("utimer0"),
          Uart.TYPE
              .at(0x68, "uart1")
              .vectors(28, "UART1 in")
              .vectors(31, "UART1 out")
              .clockedBy("utimer1"),
          Uart.TYPE
              .at(0x70, "uart2")
              .vectors(29, "UART2 in")
              .vectors(32, "UART2 out")
              .clockedBy("utimer2"),
          DmaController.TYPE
              .at(0x200, "dma")
              .vectors(33, "DMA 0", "DMA 1", "DMA 2", "DMA 3", "DMA 4"),
          BytePorts.TYPE
              .at(0x00, "gpio")
              .pins(BytePorts.pinNames("012...6.89AB....GH.J"))
              .pins(INTERRUPT_PINS)
              .interruptPins(0, INTERRUPT_PINS),
          Stub.TYPE.at(0x616, "bus-functions").covering(0x616, 0x61F),
          Stub.TYPE.at(0x420, "pull-ups").covering(0x420, 0x423).covering(0x620, 0x62B),
          Stub.TYPE.at(0x78, "adc").covering(0x78, 0x7F).vectors(38, "ADC"),
          Stub.TYPE.at(0x94, "i2c0").covering(0x94, 0x9F).vectors(48, "I2C 0"),
          Stub.TYPE.at(0xB4, "i2c1").covering(0xB4, 0xBF).vectors(49, "I2C 1"),
          Stub.TYPE
              .at(0xD4, "capture")
              .covering(0xD4, 0xE3)
              .vectors(
                  52, "free-running timer", "capture 0", "capture 1", "capture 2", "capture 3"),
          Stub.TYPE
              .at(0x118, "ppg")
              .covering(0x118, 0x13F)
              .vectors(39, "PPG 0", "PPG 1", "PPG 2", "PPG 3"));

  /**
   * The architecture's rules, the clock limit, and those whose breach loses data on any FR chip.
   */
  private static final List<Rule> RULES =
      List.of(
          CoreRule.DELAY_SLOT,
          CoreRule.RETI_USER_STACK,
          CoreRule.NESTED_INTE,
          CoreRule.RESERVED_ADDRESS,
          ChipRule.CLOCK_LIMIT,
          ChipRule.AREA_OVERLAP,
          ChipRule.SDRAM_SETUP,
          ChipRule.UART_TX_FULL);

  public static final ChipDescription CHIP =
      new ChipDescription(
          "mb91302", CpuModel.STANDARD, CLOCKS, INTERRUPTS, BUSES, BLOCKS, "uart0", RULES);

  private Mb91302() {}
}
