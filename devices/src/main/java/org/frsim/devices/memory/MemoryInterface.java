package org.frsim.devices.memory;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.rules.CoreRule;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipRule;
import org.frsim.devices.ChipSelectPart;
import org.frsim.devices.ExternalBus;
import org.jspecify.annotations.Nullable;

/** The external bus controller, which turns eight chip selects into windows (core manual 5). */
public final class MemoryInterface implements ExternalBus {
  public static final BlockType TYPE =
      BlockType.single("memory-interface", 0x1BE, MemoryInterface::new);

  public static final int CHIP_SELECTS = 8;

  private static final int MODR_OFFSET = 0x1BD;
  private static final int FLY_BY_CHANNELS = 3;
  private static final int MODE_VECTOR = 0xFFFF8;
  private static final int RESET_VECTOR = 0xFFFFC;

  private final Backplane backplane;
  private final Machine machine;
  private final DeviceContext device;
  private final List<ChipSelect> chipSelects = new ArrayList<>();
  private final @Nullable Attachment[] attachments = new Attachment[CHIP_SELECTS];
  private final List<Field> flyByWaits = new ArrayList<>();
  private final List<Field> flyByHolds = new ArrayList<>();
  private final List<Field> flyByIdles = new ArrayList<>();
  private final List<Runnable> listeners = new ArrayList<>();
  private final Register enabled;
  private final Register cacheable;
  private final Register mode;
  private final Field prefetchSuspended;
  private final Field waitReduction;
  private final SdramControl sdram;
  private final AreaRules rules;
  private final AreaWindows windows;
  private Runnable onPrefetchCleared = () -> {};

  private List<Area> areas = List.of();

  private MemoryInterface(Backplane backplane, Block block) {
    this.backplane = backplane;
    machine = backplane.machine();
    device = machine.newDevice(block.name(), "core manual 5.4");
    rules = new AreaRules(machine.rules(), backplane.chip().buses().onChipAreas());
    Registers registers = backplane.registers(device, block);
    for (int number = 0; number < CHIP_SELECTS; number++) {
      chipSelects.add(new ChipSelect(device, registers, number, this::areaWritten));
    }
    sdram = new SdramControl(device, registers, this::areas, this::update);
    windows = new AreaWindows(machine, sdram);
    for (int channel = 0; channel < FLY_BY_CHANNELS; channel++) {
      Register waits = registers.byteWide("IOWR" + channel, 0x38 + channel);
      waits.describedAs("I/O waits for fly-by DMA").resetOnlyBy(Reset.SETTINGS);
      waits.flag("RYE", 7).describedAs("Obey the RDY pin");
      flyByHolds.add(waits.flag("HLD", 6).describedAs("Add a hold cycle"));
      flyByIdles.add(waits.field("WR", 4, 2).describedAs("Idle cycles"));
      flyByWaits.add(waits.field("IW", 0, 4).describedAs("I/O wait cycles"));
    }
    enabled = registers.byteWide("CSER", 0x40).describedAs("Chip select enables").resetTo(1);
    enabled.onWrite((previous, written, lanes) -> enablesWritten(written & ~previous));
    cacheable = registers.byteWide("CHER", 0x41).describedAs("Cacheable areas").resetTo(1);
    cacheable.onWrite(this::update);
    for (int number = 0; number < CHIP_SELECTS; number++) {
      enabled.flag("CSE" + number, number).describedAs("Enable the area");
      cacheable
          .flag("CHE" + number, number)
          .describedAs("Let the area be cached")
          .resetOnlyBy(number == 0 ? Reset.OPERATION : Reset.SETTINGS);
    }

    Register control = registers.byteWide("TCR", 0x43).describedAs("Pin and timing control");
    control.flag("BREN", 7).describedAs("Obey the BRQ pin");
    prefetchSuspended = control.flag("PSUS", 6).describedAs("Suspend prefetch");
    control
        .trigger("PCLR", 5, () -> onPrefetchCleared.run())
        .describedAs("Clear the prefetch buffer");
    control.flag("EDOE", 4).describedAs("Extend the data output");
    control
        .field("RESV", 2, 2)
        .describedAs("Reserved; write 0")
        .mustBe(0)
        .resetOnlyBy(Reset.SETTINGS);
    waitReduction =
        control
            .field("RDW", 0, 2)
            .describedAs("Divide wait cycles by 2 to this power")
            .resetOnlyBy(Reset.SETTINGS);
    control.onWrite(this::update);

    mode = registers.byteWide("MODR", MODR_OFFSET).describedAs("Mode, for debuggers only");
    mode.presentWhen(machine.cpu()::isInDebugHandler);

    device.onReset(level -> update());
    device.onRestored(this::update);
    backplane.setExternalBus(this);
    machine.setBoot(this::fetchVectors);
    for (ChipDescription.OnChipArea area : backplane.chip().buses().onChipAreas()) {
      BusTarget space = backplane.area(area);
      ChipSelectPart part = (start, size) -> Window.device(start, size, space);
      attach(
          area.chipSelect(),
          new Attachment(Attachment.Kind.ON_CHIP, area.size(), area.width(), part));
    }
  }

  public void attach(int chipSelect, Attachment attachment) {
    attachments[chipSelect] = attachment;
    attachment.part().onWindowChange(this::update);
  }

  /** Runs after anything has changed where an area is, how it answers or how long it takes. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  public void onPrefetchCleared(Runnable action) {
    onPrefetchCleared = action;
  }

  /** The enabled areas. Where they overlap, the earlier one answers. */
  public List<Area> areas() {
    return areas;
  }

  public SdramControl sdram() {
    return sdram;
  }

  public boolean isPrefetchSuspended() {
    return prefetchSuspended.isSet();
  }

  /** The cycles that this area's accesses take. */
  public BusCycles cyclesOf(Area area) {
    return new BusCycles(area, waitReduction.get());
  }

  /** The end of the reset sequence (core manual 4.9.4). Returns the address of the first code. */
  public int fetchVectors() {
    int modeByte = machine.bus().peek(MODE_VECTOR, 1);
    if (modeByte >>> 2 != 0) {
      String detail = "bits 7-2 of the mode byte at " + Hex.word(MODE_VECTOR) + " must be 0";
      machine.rules().broken(CoreRule.RESERVED_BITS, "core manual 4.8.3.2", detail);
    }
    if ((modeByte & 3) == 3) {
      String detail = "WTH in the mode byte at " + Hex.word(MODE_VECTOR) + " must not be 3";
      machine.rules().broken(CoreRule.PROHIBITED_VALUE, "core manual 4.8.3.2", detail);
    }
    mode.set(modeByte);
    chipSelects.get(0).width.set(modeByte);
    update();
    check(chipSelects.get(0));
    return machine.bus().peek(RESET_VECTOR, 4);
  }

  /** Stop mode ends refresh, so SDRAM keeps its contents only in self-refresh. */
  @Override
  public void clocksStopping() {
    for (ChipSelect select : chipSelects) {
      Attachment attached = attachments[select.number];
      if (sdram.hasStarted(select.number) && !sdram.isSelfRefreshing()) {
        String detail = "stop mode while memif.RCR.SELF is 0 loses the SDRAM on CS" + select.number;
        device.broken(ChipRule.STOP_SETUP, detail);
        if (attached != null && attached.kind() == Attachment.Kind.SDRAM) {
          Memory memory =
              Objects.requireNonNull(attached.part().window(0, attached.size()).memory());
          memory.fill(0, memory.size(), 0);
        }
      }
    }
  }

  @Override
  public int chipSelectAt(int address) {
    Area area = areaAt(address);
    return area == null ? -1 : area.chipSelect();
  }

  @Override
  public long accessTicks(int address, int size, boolean write) {
    Area area = areaAt(address);
    if (area != null) {
      return cyclesOf(area).alone(size, write) * backplane.busClock().period();
    }
    return BusCycles.isOnPeripheralBus(address)
        ? BusCycles.onPeripheralBus(size) * backplane.peripheralClock().period()
        : machine.cpuClock().period();
  }

  @Override
  public int flyByWaits(int channel) {
    return channel < FLY_BY_CHANNELS ? flyByWaits.get(channel).get() >> waitReduction.get() : 0;
  }

  @Override
  public int flyByHoldAndIdle(int channel) {
    return channel < FLY_BY_CHANNELS
        ? flyByHolds.get(channel).get() + flyByIdles.get(channel).get()
        : 0;
  }

  /** The area that answers at the address. The core and its memories come before any. */
  public @Nullable Area areaAt(int address) {
    if (!backplane.addressMap().isInternal(address)) {
      for (Area area : areas) {
        if (area.contains(address)) {
          return area;
        }
      }
    }
    return null;
  }

  private void areaWritten(ChipSelect select, Register register, boolean changed) {
    if (!isEnabled(select)) {
      return;
    }
    if (changed && select.number != 0) {
      String detail = register.fullName() + " changed while CSER enables the area";
      machine.rules().broken(ChipRule.AREA_SETUP, "core manual 5.7.4", detail);
    }
    update();
    check(select);
  }

  private void enablesWritten(int newlyEnabled) {
    update();
    for (ChipSelect select : chipSelects) {
      if ((newlyEnabled >>> select.number & 1) == 0) {
        continue;
      }
      if (select.isConfigured()) {
        check(select);
      } else {
        int n = select.number;
        device.broken(
            ChipRule.AREA_SETUP,
            "memif.CSER.CSE" + n + " set before ASR" + n + ", ACR" + n + " and AWR" + n + " are");
      }
    }
  }

  private void check(ChipSelect select) {
    rules.check(select, areaOf(select), attachments[select.number], enabledAreas());
  }

  private boolean isEnabled(ChipSelect select) {
    return (enabled.get() >>> select.number & 1) != 0 || select.coversEverything();
  }

  private Area areaOf(ChipSelect select) {
    return select.area((cacheable.get() >>> select.number & 1) != 0);
  }

  private List<Area> enabledAreas() {
    List<Area> result = new ArrayList<>();
    for (ChipSelect select : chipSelects) {
      if (isEnabled(select)) {
        result.add(areaOf(select));
      }
    }
    return result;
  }

  private void update() {
    List<Area> all = enabledAreas();
    List<Area> masks = new ArrayList<>();
    List<Area> bases = new ArrayList<>();
    for (Area area : all) {
      if (!area.isMask()) {
        bases.add(area);
      }
      for (Area base : all) {
        // A read-only mask over a writable base has no effect. A writable mask over a read-only
        // base reaches no part.
        if (area.canMask(base) && (area.writable() || !base.writable())) {
          masks.add(area.writable() == base.writable() ? area.masking(base) : area);
        }
      }
    }
    // Overlap is forbidden. Our choice is that the smaller area wins, and then the lower chip
    // select.
    bases.sort(Comparator.comparingLong(Area::size));
    masks.addAll(bases);
    areas = List.copyOf(masks);
    List<Window> answering = new ArrayList<>();
    for (Area area : areas) {
      answering.add(windows.of(area, attachments[area.chipSelect()]));
    }
    backplane.addressMap().setAreas(answering);
    listeners.forEach(Runnable::run);
  }
}
