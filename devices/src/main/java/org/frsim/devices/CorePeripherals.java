package org.frsim.devices;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.frsim.devices.bitsearch.BitSearch;
import org.frsim.devices.dma.DmaController;
import org.frsim.devices.interrupt.DelayedInterrupt;
import org.frsim.devices.interrupt.ExternalInterrupts;
import org.frsim.devices.interrupt.InterruptUnit;
import org.frsim.devices.timer.ReloadTimer;
import org.frsim.devices.timer.UTimer;
import org.frsim.devices.uart.Uart;

/** The peripherals of the FR71 core (core manual 6), with the wires that run between them. */
public final class CorePeripherals {
  private static final int UARTS = 2;
  private static final int RELOAD_TIMERS = 3;

  /** DMACA.IS codes (core manual 6.9.4). Timer 2 and INT4 to INT7 have none. */
  private static final int IS_UART_RECEIVED = 0b10000;

  private static final int IS_UART_SENT = 0b10010;
  private static final int IS_RELOAD_TIMER = 0b10110;
  private static final List<Integer> IS_EXTERNAL = List.of(0b10100, 0b10101, 0b11000, 0b11001);
  private static final int TIMERS_WITH_DMA = 2;

  private CorePeripherals() {}

  /** Builds them all on the backplane. */
  public static void attach(Backplane backplane) {
    InterruptUnit interrupts = new InterruptUnit(backplane);
    ExternalInterrupts external = new ExternalInterrupts(backplane);
    DelayedInterrupt.attach(backplane);
    BitSearch.attach(backplane);

    Map<Integer, DmaTrigger> triggers = new TreeMap<>();
    for (int pin = 0; pin < IS_EXTERNAL.size(); pin++) {
      triggers.put(IS_EXTERNAL.get(pin), external.dmaTrigger(pin));
    }
    for (int channel = 0; channel < RELOAD_TIMERS; channel++) {
      ReloadTimer timer = new ReloadTimer(backplane, channel);
      if (channel < TIMERS_WITH_DMA) {
        triggers.put(IS_RELOAD_TIMER + channel, timer.dmaTrigger());
      }
    }
    List<UTimer> baudTimers = UTimer.pair(backplane);
    for (int channel = 0; channel < UARTS; channel++) {
      Uart uart = new Uart(backplane, channel, baudTimers.get(channel));
      triggers.put(IS_UART_RECEIVED + channel, uart.receiveTrigger());
      triggers.put(IS_UART_SENT + channel, uart.transmitTrigger());
    }

    DmaController dma =
        new DmaController(backplane, triggers, interrupts.holdCancel(), interrupts::isEnabled);
    interrupts.expectActivityWhile(() -> dma.hasEnabledChannel() || external.nmiMayCome());
  }
}
