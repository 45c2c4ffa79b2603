package org.frsim.devices.lan;

import java.util.Arrays;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.devices.ChipRule;

/** The packet filter's two tables and the commands that reach them (MB91403 manual 3.4.4). */
final class FilterTables {
  static final int RECORDS = 16;
  static final int TYPE_ENTRIES = 8;

  private static final int TYPE_ITEM = 12;
  private static final int TYPE_ENTRY_BITS = 0x010F_FFF1;

  /** The manual gives no figure. */
  private static final int WRITE_CYCLES = 2;

  private final DeviceContext device;
  private final Clock clock;
  private final DataLink link;
  private final Field id;
  private final Field item;
  private final Field table;
  private final Field writes;
  private final Register data;
  private final FilterRecord[] records = new FilterRecord[RECORDS];
  private final int[] typeEntries = new int[TYPE_ENTRIES];
  private long busyUntilCycle;

  FilterTables(DeviceContext device, Registers registers, Clock clock, DataLink link) {
    this.device = device;
    this.clock = clock;
    this.link = link;
    Arrays.setAll(records, number -> new FilterRecord());

    Register command = registers.word("FL_CMD", 0x14).describedAs("Table command").widths(4);
    id = command.field("ID", 12, 4).describedAs("Record number");
    item = command.field("ITEM", 8, 4).describedAs("Part of the record");
    table = command.flag("TABLE", 4).describedAs("Which table");
    writes = command.flag("CMD", 0).describedAs("1 writes, 0 reads");
    command.beforeWrite((previous, written, lanes) -> checkFree("FL_CMD")).onWrite(this::execute);

    Register status = registers.word("FL_STATUS", 0x18).describedAs("Table status").widths(4);
    status.readOnly().flag("STATUS", 0).describedAs("A command is under way").shows(this::isBusy);
    status.forecast(() -> isBusy() ? Forecast.until(clock, busyUntilCycle) : Forecast.STEADY);

    data = registers.word("FL_DATA", 0x1C).describedAs("Table data").widths(4);
    data.beforeWrite((previous, written, lanes) -> checkFree("FL_DATA"));

    device.onReset(level -> clear());
    device.state(this::visitState);
  }

  FilterRecord record(int number) {
    return records[number];
  }

  int typeEntry(int number) {
    return typeEntries[number];
  }

  private boolean isBusy() {
    return clock.cycles() < busyUntilCycle;
  }

  private void checkFree(String register) {
    if (isBusy()) {
      device.broken(
          ChipRule.FILTER_COMMAND, "filter." + register + " written while FL_STATUS is 1");
    }
  }

  private void execute() {
    if (link.isRunning()) {
      device.broken(
          ChipRule.LAN_LIVE, "filter.FL_CMD written, and ignored, while DLCR6.ENA_DLC is 0");
    } else if (!namesAnItem()) {
      String named = "TABLE " + table.get() + ", ID " + id.get() + ", ITEM " + item.get();
      device.broken(ChipRule.FILTER_COMMAND, "filter.FL_CMD names nothing with " + named);
    } else if (!writes.isSet()) {
      data.set(table.isSet() ? typeEntries[id.get()] : records[id.get()].item(item.get()));
    } else {
      if (table.isSet()) {
        typeEntries[id.get()] = data.get() & TYPE_ENTRY_BITS;
      } else {
        records[id.get()].setItem(item.get(), data.get());
      }
      busyUntilCycle = clock.cycles() + WRITE_CYCLES;
    }
  }

  private boolean namesAnItem() {
    return table.isSet()
        ? item.get() == TYPE_ITEM && id.get() < TYPE_ENTRIES
        : item.get() < FilterRecord.ITEMS;
  }

  private void clear() {
    Arrays.setAll(records, number -> new FilterRecord());
    Arrays.fill(typeEntries, 0);
    busyUntilCycle = 0;
  }

  private void visitState(StateVisitor state) {
    for (int number = 0; number < RECORDS; number++) {
      records[number].visitState(state.within("record" + number));
    }
    state.array("types", typeEntries);
    busyUntilCycle = state.i64("busyUntilCycle", busyUntilCycle);
  }
}
