package org.frsim.devices;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.InterruptLine;
import org.jspecify.annotations.Nullable;

/**
 * One chip, built from its description: the clocks, register spaces and wires that its blocks
 * share. Each block is handed the backplane and its own {@link Block}, which says where it goes.
 */
public final class Backplane {
  public static final int NMI_VECTOR = 15;
  private static final int RESET_VECTOR = 0xFFFFC;
  private static final int SPACE_PAGE = 0x100;

  private final ChipDescription chip;
  private final Machine machine;
  private final Clock peripheralClock;
  private final Clock busClock;
  private final RegisterSpace coreIo;
  private final Map<Integer, RegisterSpace> areas = new HashMap<>();
  private final AddressMap addressMap;
  private final List<Signal> interrupts;
  private final List<Signal> externalInterrupts;
  private final List<Signal> dmaRequests;
  private final List<Signal> dmaStops;
  private final List<Signal> dmaEnds;
  private final Signal wakeUp;
  private final Signal stopMode;
  private final Signal cpuHeld;
  private final Map<Signal, List<Signal>> sharedLines = new HashMap<>();
  private final Map<Integer, FlyByPort> flyByPorts = new HashMap<>();
  private final Map<Integer, DmaTrigger> dmaTriggers = new TreeMap<>();
  private final Map<Integer, Memory> memories = new LinkedHashMap<>();
  private final Map<String, Object> models = new LinkedHashMap<>();
  private final List<Runnable> finishingSteps = new ArrayList<>();
  private final Connectors connectors;
  private @Nullable ExternalBus externalBus;
  private @Nullable BooleanSupplier blankEntryTest;

  /**
   * Makes a backplane with no blocks on it yet. Every clock starts at half the crystal's frequency,
   * until a clock controller sets it.
   */
  public Backplane(ChipDescription chip, long crystalHertz, EngineKind engine) {
    this.chip = chip;
    long halfCrystal = 2L * crystalPeriod();
    machine = new Machine(crystalHertz * crystalPeriod(), halfCrystal, engine);
    machine.cpu().setModel(chip.cpu());
    peripheralClock = machine.scheduler().newClock("peripheral", halfCrystal);
    busClock = machine.scheduler().newClock("bus", halfCrystal);
    coreIo = newSpace(0, AddressMap.IO_END);
    for (ChipDescription.OnChipArea area : chip.buses().onChipAreas()) {
      areas.put(area.chipSelect(), newSpace(area.usualAddress(), area.size()));
    }
    addressMap = new AddressMap(machine, coreIo, chip.buses());
    ChipDescription.Interrupts lines = chip.interrupts();
    DeviceContext wires = machine.newDevice("wire", "MB91403 manual 1.7");
    interrupts = signals(wires, "irq", NMI_VECTOR, lines.lastVector() + 1);
    externalInterrupts = signals(wires, "int", 0, lines.externalInputs());
    dmaRequests = signals(wires, "dreq", 0, lines.dmaRequestLines());
    dmaStops = signals(wires, "eot", 0, lines.dmaRequestLines());
    dmaEnds = signals(wires, "eop", 0, lines.dmaRequestLines());
    wakeUp = wires.signal("wakeUp");
    stopMode = wires.signal("stopMode");
    cpuHeld = wires.signal("cpuHeld");
    connectors = new Connectors(chip.console(), this::interruptLines);
    wires.onReset(level -> addressMap.update());
    wires.onRestored(addressMap::update);
    machine.setBoot(() -> machine.bus().peek(RESET_VECTOR, 4));
  }

  /**
   * For a chip whose reset vector is fixed and leads to a boot ROM. The test says whether the
   * places in which that ROM looks for a program are blank.
   */
  public void setBlankEntryTest(BooleanSupplier test) {
    blankEntryTest = test;
  }

  /** Whether the chip would find no program after a reset that has fetched this vector. */
  public boolean isEntryBlank(int resetVector) {
    return blankEntryTest != null
        ? blankEntryTest.getAsBoolean()
        : resetVector == 0 || (resetVector | 1) == -1;
  }

  /** Builds a block. It throws {@link IllegalArgumentException} if the block cannot go there. */
  public void add(Block block) {
    models.put(block.name(), block.type().model().build(this, block));
  }

  /** Runs the steps given to {@link #whenAllBuilt}. */
  public void finish() {
    finishingSteps.forEach(Runnable::run);
    finishingSteps.clear();
  }

  /** For a block that connects to others which may be built after it. */
  public void whenAllBuilt(Runnable step) {
    finishingSteps.add(step);
  }

  /** The first model of this class that has been built, or null. */
  public <T> @Nullable T find(Class<T> type) {
    for (Object model : models.values()) {
      if (type.isInstance(model)) {
        return type.cast(model);
      }
    }
    return null;
  }

  /** The model of the named block, or null unless it has been built and is of this class. */
  public <T> @Nullable T find(@Nullable String blockName, Class<T> type) {
    Object model = models.get(blockName);
    return type.isInstance(model) ? type.cast(model) : null;
  }

  public ChipDescription chip() {
    return chip;
  }

  /** The crystal's period in ticks. */
  public int crystalPeriod() {
    return chip.clocks().ticksPerCrystalCycle();
  }

  public AddressMap addressMap() {
    return addressMap;
  }

  /** Declares a device's registers, at offsets from the block's address. */
  public Registers registers(DeviceContext device, Block block) {
    return registers(device, block.address(), block.type().span());
  }

  /** Declares registers at offsets from any address, within a span of so many bytes. */
  public Registers registers(DeviceContext device, int address, int span) {
    RegisterSpace space = spaceOf(address, span);
    return device.registers(space, address - space.usualAddress());
  }

  /** Lets a target answer in a range, wherever no register does. It sees offsets from the start. */
  public void place(int address, int size, BusTarget target) {
    RegisterSpace space = spaceOf(address, size);
    space.fillGaps(address - space.usualAddress(), size, target);
  }

  /** The register space that holds a range. Outside the chip's spaces, it is a new fixed one. */
  public RegisterSpace spaceOf(int address, int size) {
    if (lies(address, size, 0, AddressMap.IO_END)) {
      return coreIo;
    }
    for (ChipDescription.OnChipArea area : chip.buses().onChipAreas()) {
      if (lies(address, size, area.usualAddress(), area.size())) {
        return area(area);
      }
    }
    // Neighbouring blocks can interleave, as a UART and its timer do, so they share a page.
    int start = address & -SPACE_PAGE;
    int pagesSize = (address - start + size + SPACE_PAGE - 1) & -SPACE_PAGE;
    Window wanted = Window.device(start, pagesSize, coreIo);
    Window taken = addressMap.fixedOverlapping(wanted);
    if (taken == null && !wanted.overlaps(Window.device(0, AddressMap.IO_END, coreIo))) {
      RegisterSpace space = newSpace(start, pagesSize);
      addressMap.addFixed(Window.device(start, pagesSize, space));
      return space;
    }
    if (taken != null
        && taken.target() instanceof RegisterSpace space
        && lies(address, size, taken.start(), taken.size())) {
      return space;
    }
    throw new IllegalArgumentException(
        "registers at " + Hex.word(address) + " would run over the end of a register space");
  }

  /** Offers a memory inside a block to the image loader, at this address. */
  public void addLoadable(int address, Memory memory) {
    memories.put(address, memory);
  }

  /** What {@link #addLoadable} was given, by address. */
  public Map<Integer, Memory> loadableMemories() {
    return Collections.unmodifiableMap(memories);
  }

  /** Makes a request one of several that drive a line, which is high while any of them is. */
  public void share(Signal line, Signal request) {
    List<Signal> requests = sharedLines.computeIfAbsent(line, unused -> new ArrayList<>());
    requests.add(request);
    request.onChange(high -> line.set(high || anyHigh(requests)));
  }

  /**
   * Lets a block's request start DMA, if the block has a source code for its vector at the index.
   */
  public void offerToDma(Block block, int index, DmaTrigger trigger) {
    if (index < block.dmaSourceCodes().size()) {
      dmaTriggers.put(block.dmaSourceCodes().get(index), trigger);
    }
  }

  /** The requests that can start DMA, by their code in DMACA.IS. It fills as blocks are built. */
  public Map<Integer, DmaTrigger> dmaTriggers() {
    return Collections.unmodifiableMap(dmaTriggers);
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

  /** The registers behind an on-chip area, at offsets from its start. */
  public RegisterSpace area(ChipDescription.OnChipArea area) {
    return Objects.requireNonNull(areas.get(area.chipSelect()));
  }

  /** The request line for a vector from 15 up, into the interrupt controller. It is active high. */
  public Signal interrupt(int vector) {
    return interrupts.get(vector - NMI_VECTOR);
  }

  /** An input of the external interrupt controller, which a pin or an on-chip block drives. */
  public Signal externalInterrupt(int number) {
    return externalInterrupts.get(number);
  }

  /** DREQ: high while a block asks the channel for a transfer. */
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
   * Pulsed when DMA or the cache's RAM mode occupies the CPU's buses. That restarts the watchdog's
   * count.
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

  private List<InterruptLine> interruptLines() {
    Map<Integer, String> names = new HashMap<>();
    chip.vectorTable().forEach(vector -> names.put(vector.number(), vector.name()));
    List<InterruptLine> lines = new ArrayList<>();
    for (int vector = NMI_VECTOR; vector <= chip.interrupts().lastVector(); vector++) {
      lines.add(new InterruptLine(vector, names.getOrDefault(vector, ""), interrupt(vector)));
    }
    return lines;
  }

  private static boolean lies(int address, int size, int start, long length) {
    return Integer.toUnsignedLong(address - start) + size <= length;
  }

  private static boolean anyHigh(List<Signal> signals) {
    for (Signal signal : signals) {
      if (signal.isHigh()) {
        return true;
      }
    }
    return false;
  }

  private RegisterSpace newSpace(int usualAddress, int size) {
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
