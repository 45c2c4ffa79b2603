package org.frsim.devices.chips;

import static org.frsim.devices.ChipDescription.Hertz.megahertz;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipDescription.Buses;
import org.frsim.devices.ChipDescription.Clocks;
import org.frsim.devices.ChipDescription.Hertz;
import org.frsim.devices.ChipDescription.Interrupts;
import org.frsim.devices.ChipRule;
import org.frsim.devices.Stub;
import org.frsim.devices.adc.Adc;
import org.frsim.devices.bitsearch.BitSearch;
import org.frsim.devices.bootrom.Mb91460BootRom;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.clock.HardwareWatchdog;
import org.frsim.devices.dma.DmaController;
import org.frsim.devices.flash.OnChipFlash;
import org.frsim.devices.gpio.Mb91460Ports;
import org.frsim.devices.interrupt.DelayedInterrupt;
import org.frsim.devices.interrupt.ExternalInterrupts;
import org.frsim.devices.interrupt.InterruptUnit;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timer.ReloadTimer;
import org.frsim.devices.uart.LinUsart;

/**
 * Two parts of the MB91460 series. This comes from Fujitsu's register headers and from working
 * firmware more than from a manual: docs/mb91460.md says what is inferred.
 */
public final class Mb91460 {
  /** The parts' limits are unknown. */
  private static final Hertz ANY = new Hertz(0, Integer.MAX_VALUE);

  private static final Clocks CLOCKS =
      new Clocks(
          /* ticksPerCrystalCycle= */ 25_200,
          /* crystal= */ megahertz(1, 16),
          /* pll= */ ANY,
          /* cpu= */ ANY,
          /* peripheral= */ ANY,
          /* bus= */ ANY);

  private static final Interrupts INTERRUPTS =
      new Interrupts(
          /* lastVector= */ 143,
          /* vectorsPerIcr= */ 2,
          /* externalInputs= */ 16,
          /* dmaRequestLines= */ 0);

  private static final Buses BUSES =
      new Buses(
          /* reservedStart= */ 0x10000,
          /* reservedEnd= */ 0x40000,
          /* onChipAreas= */ List.of(),
          /* pins= */ null,
          /* externalBootChipSelect= */ Block.NONE);

  /** The instruction set's rules, and those that follow from the address map. */
  private static final List<Rule> RULES =
      List.of(
          CoreRule.DELAY_SLOT,
          CoreRule.RETI_USER_STACK,
          CoreRule.NESTED_INTE,
          CoreRule.RESERVED_ADDRESS,
          ChipRule.FETCH_FROM_DRAM);

  private Mb91460() {}

  public static ChipDescription mb91f467d() {
    return part(
        "mb91f467d",
        List.of(
            OnChipFlash.type(0x40000, OnChipFlash.UPPER_START).at(0x7000, "flash"),
            MemoryInterface.TYPE.at(0x640, "memif"),
            ports(
                0xFF, 0xFF, 0xFF, 0xFF, 0x03, 0xFF, 0xFF, 0xFF, // ports 0 to 7
                0xFF, 0xCF, 0x7E, 0x00, 0x00, 0x07, 0xFF, 0x0F, // 8 to 15
                0xFF, 0xF0, 0x77, 0x77, 0x07, 0x00, 0x35, 0x3F, // 16 to 23
                0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0xFF, 0x00, 0x00), // 24 to 31
            usart(2, 58),
            usart(4, 66),
            usart(5, 68),
            usart(6, 70),
            usart(7, 72),
            stub("stepper", 0x90, 0xCB).vectors(139, "stepper zero point"),
            stub("ppg", 0x104, 0x16F).covering(0x320, 0x34F).vectors(116, names("PPG ", 4, 15)),
            stub("pfm", 0x170, 0x17B).vectors(109, "PFM"),
            stub("compare", 0x18C, 0x197).vectors(100, names("compare ", 0, 3)),
            stub("sound", 0x198, 0x19F).vectors(108, "sound"),
            stub("alarm", 0x1AC, 0x1AF).vectors(136, "alarm 0"),
            stub("up-down", 0x300, 0x31B).vectors(128, names("up/down ", 0, 3)),
            stub("i2c2", 0x368, 0x373),
            stub("i2c3", 0x374, 0x37F).vectors(75, "I2C 3"),
            stub("iowr3", 0x67B, 0x67B),
            can(0),
            can(1),
            can(2),
            stub("edsu", 0xF000, 0xF0BF)));
  }

  /** Which pins its ports have is unknown, so each has all eight. */
  public static ChipDescription mb91f465x() {
    return part(
        "mb91f465x",
        List.of(
            OnChipFlash.type(0x80000, 0x100000).at(0x7000, "flash"),
            ports(
                0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, // ports 0 to 7
                0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xFF, 0xFF, // 8 to 15
                0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x00, 0xFF, 0xFF, // 16 to 23
                0xFF, 0x00, 0x00, 0xFF, 0xFF, 0xFF, 0x00, 0xFF), // 24 to 31
            usart(4, 66),
            usart(6, 70),
            usart(7, 72),
            stub("ppg", 0x100, 0x16F).vectors(112, names("PPG ", 0, 11)),
            stub("compare", 0x18C, 0x197)
                .covering(0x2DC, 0x2E3)
                .vectors(100, names("compare ", 0, 5)),
            stub("ios", 0xC00, 0xC03),
            can(0),
            can(4),
            stub("flexray-pll", 0x4DC, 0x4E3),
            stub("flexray", 0xD000, 0xD717).vectors(84, "FlexRay")));
  }

  /** A part with the blocks that the whole series has, around its own. */
  private static ChipDescription part(String name, List<Block> own) {
    List<Block> blocks = new ArrayList<>();
    blocks.addAll(
        List.of(
            ClockControl.GEARED_TYPE.at(0x480, "clock").vectors(140, "time base", "PLL gear"),
            HardwareWatchdog.TYPE.at(0x4C6, "hwwd"),
            InterruptUnit.TYPE.at(0x440, "intc").registerAt(0x39, "HRCL"),
            ExternalInterrupts.TYPE.at(0x30, "extint0").vectors(16, names("INT", 0, 7)),
            ExternalInterrupts.TYPE.at(0x34, "extint1").vectors(24, names("INT", 8, 15)),
            DelayedInterrupt.TYPE.at(0x38, "delayed").vectors(63, "delayed"),
            BitSearch.TYPE.at(0x3F0, "bitsearch"),
            Adc.TYPE.at(0x1A0, "adc").vectors(134, "ADC"),
            DmaController.TYPE.at(0x200, "dma").vectors(142, "DMA")));
    for (int n = 0; n < 8; n++) {
      blocks.add(
          ReloadTimer.WIDE_PRESCALER_TYPE
              .at(0x1B0 + 8 * n, "timer" + n)
              .vectors(32 + n, "timer " + n));
    }
    blocks.addAll(own);
    blocks.addAll(
        List.of(
            Mb91460BootRom.TYPE.at(Mb91460BootRom.ADDRESS, "bootrom"),
            // Fujitsu's headers disagree about where RBSYNC is.
            stub("rbsync", 0x3A, 0x3B).covering(0x40, 0x41),
            stub("i2c0", 0xD0, 0xDB).vectors(74, "I2C 0 and 2"),
            stub("capture", 0x180, 0x18B)
                .covering(0x2D0, 0x2DB)
                .vectors(92, names("capture ", 0, 7)),
            stub("free-running", 0x1F0, 0x1FF)
                .covering(0x2F0, 0x2FF)
                .vectors(40, names("free-running timer ", 0, 7)),
            stub("rom-select", 0x390, 0x393),
            stub("oscillator", 0x494, 0x497).covering(0x4C8, 0x4CC).vectors(143, "oscillator"),
            stub("rtc", 0x4A0, 0x4AB).vectors(132, "RTC"),
            stub("clock-monitor", 0x4AC, 0x4AC).covering(0x4AF, 0x4AF),
            stub("calibration", 0x4B0, 0x4B7).vectors(133, "calibration"),
            stub("modulator", 0x4B8, 0x4BF),
            stub("can-clock", 0x4C0, 0x4C3),
            stub("low-voltage", 0x4C4, 0x4C5).vectors(138, "low voltage"),
            stub("regulator", 0x4CD, 0x4CF)));
    return new ChipDescription(
        name, CpuModel.STANDARD, CLOCKS, INTERRUPTS, BUSES, List.copyOf(blocks), "usart4", RULES);
  }

  /** Only INT2's pin is confirmed by firmware. */
  private static Block ports(int... pinMasks) {
    return Mb91460Ports.TYPE
        .at(0x000, "gpio")
        .pins(Mb91460Ports.pinNames(pinMasks))
        .interruptPins(0, names("P24_", 0, 7))
        .interruptPins(8, "P23_0", "P23_2", "P23_4", "P23_6", "P22_0", "P22_2", "P22_4", "P22_6");
  }

  private static Block usart(int channel, int firstVector) {
    return LinUsart.TYPE
        .at(0x40 + 8 * channel, "usart" + channel)
        .vectors(firstVector, "USART" + channel + " in", "USART" + channel + " out");
  }

  private static Block can(int channel) {
    int address = 0xC000 + 0x100 * channel;
    return stub("can" + channel, address, address + 0xFF).vectors(48 + channel, "CAN " + channel);
  }

  private static Block stub(String name, int first, int last) {
    return Stub.TYPE.at(first, name).covering(first, last);
  }

  private static String[] names(String prefix, int first, int last) {
    String[] names = new String[last + 1 - first];
    for (int i = 0; i < names.length; i++) {
      names[i] = prefix + (first + i);
    }
    return names;
  }
}
