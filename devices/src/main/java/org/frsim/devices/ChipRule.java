package org.frsim.devices;

import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;

/**
 * The rules that the chip's blocks set for firmware. The CPU's and the bus's are in {@link
 * CoreRule}.
 */
public enum ChipRule implements Rule {
  R15_SOURCE("R15 as the data of a logic operation on memory, or of XCHB"),
  FETCH_FROM_DRAM("code run from D-RAM"),
  IRAM_STACK_VECTORS("the stack or the vector table in instruction RAM"),
  CACHE_BEFORE_RETI("a cache register or cache RAM accessed just before RETI"),
  CACHE_NOT_FLUSHED("the cache enabled without a flush and a lock release"),
  STALE_CODE("code run after it was changed while in the cache, with no flush"),
  STANDBY_SEQUENCE("standby entered without the required sequence"),
  STOP_SETUP("stop mode entered with pins, time-base timer or SDRAM unprepared"),
  CLOCK_LIMIT("a clock above its highest frequency"),
  PLL_RANGE("the PLL's output outside its range"),
  PLL_SWITCH("the PLL selected or changed at the wrong time"),
  PLL_LOCK("the PLL selected before it can have locked"),
  TIMEBASE_LIVE("the time-base interval changed while its interrupt is enabled"),
  AREA_SETUP("a chip select enabled before it is set up, or changed while enabled"),
  AREA_OVERLAP("chip selects that overlap"),
  ONCHIP_AREA("an on-chip area with the wrong width or alignment"),
  AWR4_RECOVERY("no write recovery cycle on CS4"),
  BURST_LENGTH("8-beat bursts on a 32-bit area"),
  SYNC_WRITE("synchronous write strobes with settings that exclude them"),
  SDRAM_SETUP("SDRAM placed, sized or started wrongly"),
  ENDIAN_WIDTH("a sub-word access to a 32-bit or prefetched little-endian area"),
  ENDIAN_CODE_STACK("code or the stack in a little-endian area"),
  DMA_TARGET("DMA to instruction RAM or to the DMA controller"),
  DMA_EXTERNAL("a fly-by or demand transfer that does not involve the external bus"),
  DMA_LIVE("a DMA channel changed while it runs, or restarted with its status set"),
  DMA_TRIGGER("a DMA trigger that is not set up for DMA"),
  FLYBY_WAIT("LAN fly-by without two I/O waits"),
  FLYBY_WIRING("fly-by on a channel, or in a direction, that the chip has no wiring for"),
  EXT_INT_SETUP("an external interrupt's sense changed while enabled, or wrong for its source"),
  TIMER_LIVE("a timer's mode changed while it runs"),
  UTIMER_CASCADE("U-timers cascaded wrongly"),
  UART_MODE("a UART's mode changed while active, or a format that the mode lacks"),
  UART_TX_FULL("a byte written to a full transmit register"),
  LAN_100_CLOCK("100 Mbit/s with too slow a bus clock"),
  LAN_LIVE("an address or filter table accessed while the MAC runs"),
  LAN_TX_BUSY("a frame loaded or started during transmission"),
  FILTER_COMMAND("a filter command while busy, or one that names no item"),
  SMI_BUSY("an SMI command while busy or polling"),
  EXIF_RX("the host interface's receive FIFO over-read, or restarted without a clear"),
  I2C_CLOCK("an I2C clock out of range"),
  I2C_CONTROL("a reserved I2C address, or a repeated start without mastership");

  private final String summary;

  ChipRule(String summary) {
    this.summary = summary;
  }

  @Override
  public String summary() {
    return summary;
  }
}
