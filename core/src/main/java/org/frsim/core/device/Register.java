package org.frsim.core.device;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Forecast;
import org.frsim.core.rules.CoreRule;
import org.jspecify.annotations.Nullable;

/**
 * One register, declared once: bus access, reset, snapshots, debugger views, warnings and the C
 * header all come from this declaration. With no fields, it stores every bit. With fields, the bits
 * outside them keep their reset value.
 *
 * <p>A write first stores the new value, then runs the fields' change handlers, their triggers, and
 * last {@link #onWrite}.
 */
public final class Register {
  /** Told of a write from the bus. */
  @FunctionalInterface
  public interface WriteHandler {
    /**
     * Handles the write.
     *
     * @param previous the stored value before the write
     * @param written the bits as written, with the stored ones in bytes that the write missed
     * @param lanes a mask of the bytes that the write covered
     */
    void written(int previous, int written, int lanes);
  }

  private final DeviceContext device;
  private final RegisterSpace space;
  private final String name;
  private final int offset;
  private final int size;
  private Field[] fields = {};

  /** The fields that an ordinary read does not simply give as they are stored. */
  private Field[] specialOnRead = {};

  private boolean hasTriggers;
  private String description = "";
  private int value;
  private int resetValue;
  private Reset resetLevel = Reset.OPERATION;
  private int widths = 1 | 2 | 4;
  private boolean readable = true;
  private boolean writable = true;

  private boolean writtenWithOthers;
  private @Nullable BooleanSupplier present;
  private @Nullable BooleanSupplier locked;
  private @Nullable IntSupplier reader;
  private @Nullable Runnable afterRead;
  private @Nullable Supplier<@Nullable Forecast> forecast;
  private boolean computedFields;
  private @Nullable WriteHandler beforeWrite;
  private @Nullable WriteHandler onWrite;

  Register(DeviceContext device, RegisterSpace space, String name, int offset, int size) {
    this.device = device;
    this.space = space;
    this.name = name;
    this.offset = offset;
    this.size = size;
  }

  /** A few words for the header, the SVD file and the dashboard. */
  public Register describedAs(String text) {
    description = text;
    return this;
  }

  /** The default is 0, which is also our choice for bits that the manual leaves undefined. */
  public Register resetTo(int initial) {
    resetValue = initial;
    value = initial;
    return this;
  }

  /** A weaker reset than this level leaves the register unchanged. */
  public Register resetOnlyBy(Reset level) {
    resetLevel = level;
    return this;
  }

  /** Writes are ignored. */
  public Register readOnly() {
    writable = false;
    return this;
  }

  /** Firmware reads 0; a debugger sees the stored value. */
  public Register writeOnly() {
    readable = false;
    return this;
  }

  /** The access sizes in bytes that it takes. Others work, but break the access-width rule. */
  public Register widths(int... sizes) {
    widths = 0;
    for (int allowed : sizes) {
      widths |= allowed;
    }
    return this;
  }

  /** For banked registers: the bus reaches this one only while the condition holds. */
  public Register presentWhen(BooleanSupplier condition) {
    present = condition;
    return this;
  }

  /** While the condition holds, writes are ignored, and only {@link #beforeWrite} sees them. */
  public Register lockedWhen(BooleanSupplier condition) {
    locked = condition;
    return this;
  }

  /** Computes what a read gives. Debuggers call it too, so it must change nothing. */
  public Register reads(IntSupplier compute) {
    reader = compute;
    return this;
  }

  /** The side effect of a read by the CPU or DMA, such as taking a word from a FIFO. */
  public Register afterRead(Runnable action) {
    afterRead = action;
    return this;
  }

  /**
   * Promises that a read has no side effect, and that time alone never changes what it gives, so
   * that loops which poll the register can be skipped. A register that only shows its stored bits
   * needs no such promise. One that is computed, banked or has {@link #afterRead} is polled read by
   * read unless it makes one.
   */
  public Register steady() {
    return forecast(() -> Forecast.STEADY);
  }

  /** As {@link #steady}, but only while the condition holds: while a FIFO is empty, say. */
  public Register steadyWhile(BooleanSupplier condition) {
    return forecast(() -> condition.getAsBoolean() ? Forecast.STEADY : null);
  }

  /** As {@link #steady}, for a value that changes with time. Null promises nothing for now. */
  public Register forecast(Supplier<@Nullable Forecast> promise) {
    forecast = promise;
    return this;
  }

  /** Runs before the new value is stored, for example to update a counter or to check a rule. */
  public Register beforeWrite(WriteHandler handler) {
    beforeWrite = handler;
    return this;
  }

  public Register onWrite(WriteHandler handler) {
    onWrite = handler;
    return this;
  }

  public Register onWrite(Runnable action) {
    return onWrite((previous, written, lanes) -> action.run());
  }

  public Field field(String fieldName, int lowestBit, int width) {
    Field field = new Field(this, fieldName, lowestBit, width);
    fields = Arrays.copyOf(fields, fields.length + 1);
    fields[fields.length - 1] = field;
    return field;
  }

  public Field flag(String fieldName, int bit) {
    return field(fieldName, bit, 1);
  }

  /** A bit that reads as 0 and acts when 1 is written to it. */
  public Field trigger(String fieldName, int bit, Runnable action) {
    hasTriggers = true;
    return flag(fieldName, bit).triggers(action);
  }

  /** The stored value, for the device itself. */
  public int get() {
    return value;
  }

  /** Stores a value as the hardware does, with no handlers run. */
  public void set(int newValue) {
    value = newValue & RegisterSpace.lanes(size);
  }

  /** What a debugger sees. */
  public int peek() {
    return compute(Access.PEEK);
  }

  public DeviceContext device() {
    return device;
  }

  public String name() {
    return name;
  }

  /** Such as {@code timer0.TMCSR0}, for warnings. */
  public String fullName() {
    return device.name() + "." + name;
  }

  public String description() {
    return description;
  }

  /** The address when the chip selects are set as in the manual's address map. */
  public int usualAddress() {
    return space.usualAddress() + offset;
  }

  /** In bytes. */
  public int size() {
    return size;
  }

  public int resetValue() {
    return resetValue;
  }

  public boolean isReadable() {
    return readable;
  }

  public boolean isWritable() {
    return writable;
  }

  /** Whether a read by the CPU or DMA does more than give a value. */
  public boolean hasReadSideEffect() {
    return afterRead != null;
  }

  public boolean isPresent() {
    return present == null || present.getAsBoolean();
  }

  /** For its write handlers: whether the access is wider than the register. */
  public boolean isWrittenWithOthers() {
    return writtenWithOthers;
  }

  public List<Field> fields() {
    return List.of(fields);
  }

  int offset() {
    return offset;
  }

  boolean isExactly(int at, int bytes) {
    return offset == at && size == bytes;
  }

  boolean hasForecast() {
    return forecast != null;
  }

  boolean isBanked() {
    return present != null;
  }

  /** For a field that does not simply read as it is stored. */
  void fieldReadsSpecially() {
    int count = 0;
    Field[] special = new Field[fields.length];
    for (Field field : fields) {
      if (field.readsSpecially()) {
        special[count++] = field;
      }
    }
    specialOnRead = Arrays.copyOf(special, count);
  }

  /** For a field whose value a function gives. */
  void fieldIsComputed() {
    computedFields = true;
    fieldReadsSpecially();
  }

  @Nullable Forecast forecastRead(int accessSize) {
    if ((widths & accessSize) == 0) {
      return null;
    }
    if (forecast != null) {
      return forecast.get();
    }
    boolean stored = reader == null && !computedFields && afterRead == null;
    return stored ? Forecast.STEADY : null;
  }

  void reset(Reset level) {
    if (level.includes(resetLevel)) {
      int kept = 0;
      for (Field field : fields) {
        kept |= field.bitsKeptBy(level);
      }
      value = (value & kept) | (resetValue & ~kept);
    }
  }

  int read(int accessSize, Access access) {
    if (access == Access.PEEK) {
      return peek();
    }
    checkWidth(accessSize);
    if (!readable) {
      return 0;
    }
    int result =
        reader == null && specialOnRead.length == 0 && access == Access.READ
            ? value
            : compute(access);
    if (afterRead != null) {
      afterRead.run();
    }
    return result;
  }

  void write(int accessSize, int data, int lanes) {
    checkWidth(accessSize);
    if (!writable) {
      return;
    }
    writtenWithOthers = accessSize > size;
    if (beforeWrite != null) {
      beforeWrite.written(value, (data & lanes) | (value & ~lanes), lanes);
    }
    if (locked != null && locked.getAsBoolean()) {
      return;
    }
    int previous = value;
    int written = (data & lanes) | (previous & ~lanes);
    int stored = fields.length == 0 ? written : previous;
    for (Field field : fields) {
      stored = field.store(stored, written, lanes);
    }
    value = stored;
    if (stored != previous) {
      for (Field field : fields) {
        field.reportChange(previous, stored);
      }
    }
    if (hasTriggers) {
      for (Field field : fields) {
        field.fireTrigger(written & lanes);
      }
    }
    if (onWrite != null) {
      onWrite.written(previous, written, lanes);
    }
  }

  private int compute(Access access) {
    int result = reader == null ? value : reader.getAsInt();
    for (Field field : access == Access.MODIFY ? fields : specialOnRead) {
      result = field.show(result, access);
    }
    return result & RegisterSpace.lanes(size);
  }

  private void checkWidth(int accessSize) {
    if ((widths & accessSize) == 0) {
      reportWidth(accessSize);
    }
  }

  private void reportWidth(int accessSize) {
    String detail = fullName() + " does not take " + 8 * accessSize + "-bit access";
    device.broken(CoreRule.ACCESS_WIDTH, detail);
  }
}
