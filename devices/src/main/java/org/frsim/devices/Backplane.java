package org.frsim.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.devices.connector.Connectors;
import org.jspecify.annotations.Nullable;

/**
 * The clocks, register spaces and wires that the chip's blocks share (MB91403 manual 1.6 and 1.7).
 * A block is built on a backplane and knows no other block, so a test can build it alone.
 */
public final class Backplane {
  /** Every PLL ratio from 1 to 8 divides this, so every clock has a whole period. */
  public static final int TICKS_PER_CRYSTAL_CYCLE = 840;

  public static final int NMI_VECTOR = 15;
  public static final int LAST_VECTOR = 63;

  private static final int EXTERNAL_INTERRUPTS = 8;
  private static final int DMA_REQUESTS = 2;
  private static final int FIRST_ON_CHIP_AREA = 2;

  private final Machine machine;
  private final Clock peripheralClock;
  private final Clock busClock;
  private final RegisterSpace coreIo;
  private final List<RegisterSpace> areas;
  private final List<Signal> interrupts;
  private final List<Signal> externalInterrupts;
  private final List<Signal> dmaRequests;
  private final List<Signal> dmaStops;
  private final List<Signal> dmaEnds;
  private final Signal wakeUp;
  private final Signal stopMode;
  private final Signal cpuHeld;
  private final Map<Integer, FlyByPort> flyByPorts = new HashMap<>();
  private final Connectors connectors = new Connectors();
  private @Nullable ExternalBus externalBus;

  /** Every clock starts at half the crystal's frequency, until a clock controller sets it. */
  public Backplane(long crystalHertz, EngineKind engine) {
    long halfCrystal = 2L * TICKS_PER_CRYSTAL_CYCLE;
    machine = new Machine(crystalHertz * TICKS_PER_CRYSTAL_CYCLE, halfCrystal, engine);
    peripheralClock = machine.scheduler().newClock("peripheral", halfCrystal);
    busClock = machine.scheduler().newClock("bus", halfCrystal);
    coreIo = space(0, 0x10000);
    areas =
        List.of(
            space(0x010F0000, 0x10000),
            space(0x01100000, 0x40000),
            space(0x01140000, 0x10000),
            space(0x01150000, 0x10000));
    DeviceContext wires = machine.newDevice("wire", "MB91403 manual 1.7");
    interrupts = signals(wires, "irq", NMI_VECTOR, LAST_VECTOR + 1);
    externalInterrupts = signals(wires, "int", 0, EXTERNAL_INTERRUPTS);
    dmaRequests = signals(wires, "dreq", 0, DMA_REQUESTS);
    dmaStops = signals(wires, "eot", 0, DMA_REQUESTS);
    dmaEnds = signals(wires, "eop", 0, DMA_REQUESTS);
    wakeUp = wires.signal("wakeUp");
    stopMode = wires.signal("stopMode");
    cpuHeld = wires.signal("cpuHeld");
  }

  public Machine machine() {
    return machine;
  }

  /** Where blocks add the connectors that they bring out of the chip. */
  public Connectors connectors() {
    return connectors;
  }

  /** CLKP, for the core's timers and UARTs. */
  public Clock peripheralClock() {
    return peripheralClock;
  }

  /** CLKT, for the external bus and the blocks on it. */
  public Clock busClock() {
    return busClock;
  }

  /** The core's registers, at their own addresses from 0 to 0xFFFF. */
  public RegisterSpace coreIo() {
    return coreIo;
  }

  /** The registers behind one of the chip selects 2 to 5, at offsets from its start. */
  public RegisterSpace area(int chipSelect) {
    return areas.get(chipSelect - FIRST_ON_CHIP_AREA);
  }

  /** The request line for a vector from 15 to 63, into the interrupt controller. High asks. */
  public Signal interrupt(int vector) {
    return interrupts.get(vector - NMI_VECTOR);
  }

  /** The core's pins INT0 to INT7, of which the on-chip blocks drive the first six. */
  public Signal externalInterrupt(int number) {
    return externalInterrupts.get(number);
  }

  /** DREQ for channel 0 (the LAN) or 1 (the host interface). */
  public Signal dmaRequest(int channel) {
    return dmaRequests.get(channel);
  }

  /** EOT: high when the block asks the channel to stop. */
  public Signal dmaStop(int channel) {
    return dmaStops.get(channel);
  }

  /** EOP: pulsed by the channel with its last transfer. */
  public Signal dmaEnd(int channel) {
    return dmaEnds.get(channel);
  }

  /** High while the interrupt controller has a request that ends a standby. */
  public Signal wakeUp() {
    return wakeUp;
  }

  /** High while the clock controller is in stop mode. */
  public Signal stopMode() {
    return stopMode;
  }

  /**
   * Pulsed when DMA or the cache's RAM mode holds the CPU's own buses, which defers the watchdog.
   */
  public Signal cpuHeld() {
    return cpuHeld;
  }

  public void connectFlyBy(int channel, FlyByPort port) {
    flyByPorts.put(channel, port);
  }

  public @Nullable FlyByPort flyByPort(int channel) {
    return flyByPorts.get(channel);
  }

  public void setExternalBus(ExternalBus bus) {
    externalBus = bus;
  }

  /** Null on a backplane with no memory interface. */
  public @Nullable ExternalBus externalBus() {
    return externalBus;
  }

  private RegisterSpace space(int usualAddress, int size) {
    return new RegisterSpace(machine.rules(), usualAddress, size, "manual Appendix A");
  }

  private static List<Signal> signals(DeviceContext wires, String name, int first, int end) {
    List<Signal> signals = new ArrayList<>();
    for (int number = first; number < end; number++) {
      signals.add(wires.signal(name + number));
    }
    return signals;
  }
}
