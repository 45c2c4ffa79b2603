package org.frsim.core.device;

import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.frsim.core.bus.Access;
import org.frsim.core.rules.CoreRule;
import org.jspecify.annotations.Nullable;

/** A named run of bits in a {@link Register}. Unless declared otherwise, it is read and written. */
public final class Field {
  /** What a write from the bus does to the bits. */
  public enum WriteMode {
    STORE,
    IGNORE,
    ZERO_CLEARS,
    ONE_CLEARS,
    TRIGGER
  }

  private final Register register;
  private final String name;
  private final int lowestBit;
  private final int width;
  private final int mask;
  private String description = "";
  private WriteMode writeMode = WriteMode.STORE;
  private Reset resetLevel = Reset.OPERATION;
  private boolean readable = true;
  private @Nullable Integer whenModified;
  private boolean storedWhenModified;
  private int[] prohibited = {};
  private @Nullable Integer required;
  private @Nullable IntSupplier reader;
  private @Nullable Runnable onChange;
  private @Nullable Runnable trigger;

  Field(Register register, String name, int lowestBit, int width) {
    this.register = register;
    this.name = name;
    this.lowestBit = lowestBit;
    this.width = width;
    this.mask = (-1 >>> (32 - width)) << lowestBit;
  }

  /** A few words for the C header and the SVD file. */
  public Field describedAs(String text) {
    description = text;
    return this;
  }

  public Field readOnly() {
    writeMode = WriteMode.IGNORE;
    return this;
  }

  /** Stored, but firmware reads 0. */
  public Field writeOnly() {
    readable = false;
    register.fieldReadsSpecially();
    return this;
  }

  public Field clearedByWritingZero() {
    writeMode = WriteMode.ZERO_CLEARS;
    return this;
  }

  public Field clearedByWritingOne() {
    writeMode = WriteMode.ONE_CLEARS;
    return this;
  }

  /**
   * Read-modify-write instructions read ones here, so that they do not clear a flag by accident.
   */
  public Field readsOnesWhenModified() {
    whenModified = -1;
    return this;
  }

  /** Read-modify-write instructions read zeros here. */
  public Field readsZerosWhenModified() {
    whenModified = 0;
    return this;
  }

  /** Read-modify-write instructions read the stored bits here, as from a port's output latch. */
  public Field readsStoredWhenModified() {
    storedWhenModified = true;
    return this;
  }

  /** Computes what a read gives. Debuggers call it too, so it must change nothing. */
  public Field reads(IntSupplier compute) {
    reader = compute;
    register.fieldIsComputed();
    return this;
  }

  /** A read-only flag that shows a condition. */
  public Field shows(BooleanSupplier condition) {
    return readOnly().reads(() -> condition.getAsBoolean() ? 1 : 0);
  }

  /** Runs when a write from the bus has changed the field. */
  public Field onChange(Runnable action) {
    onChange = action;
    return this;
  }

  /** Writing one of these codes breaks the prohibited-value rule. It is stored all the same. */
  public Field prohibits(int... codes) {
    prohibited = codes.clone();
    return this;
  }

  /** Writing anything else breaks the reserved-bits rule. */
  public Field mustBe(int code) {
    required = code;
    return this;
  }

  /** A weaker reset than this level leaves the field unchanged. */
  public Field resetOnlyBy(Reset level) {
    resetLevel = level;
    return this;
  }

  public int get() {
    return of(register.get());
  }

  public boolean isSet() {
    return (register.get() & mask) != 0;
  }

  /** This field's value within a value of the whole register. */
  public int of(int registerValue) {
    return (registerValue & mask) >>> lowestBit;
  }

  /** Stores a value as the hardware does, with no handlers run. */
  public void set(int value) {
    register.set(into(register.get(), value));
  }

  public void set(boolean on) {
    set(on ? -1 : 0);
  }

  public String name() {
    return name;
  }

  /** Such as {@code timer0.TMCSR0.CNTE}, for warnings. */
  public String fullName() {
    return register.fullName() + "." + name;
  }

  public String description() {
    return description;
  }

  public int lowestBit() {
    return lowestBit;
  }

  public int width() {
    return width;
  }

  public WriteMode writeMode() {
    return writeMode;
  }

  public boolean isReadable() {
    return readable;
  }

  Field triggers(Runnable action) {
    writeMode = WriteMode.TRIGGER;
    trigger = action;
    return this;
  }

  int bitsKeptBy(Reset level) {
    return level.includes(resetLevel) ? 0 : mask;
  }

  boolean readsSpecially() {
    return !readable || reader != null;
  }

  int show(int registerValue, Access access) {
    if (access == Access.MODIFY && whenModified != null) {
      return into(registerValue, whenModified);
    }
    if (access == Access.MODIFY && storedWhenModified) {
      return registerValue;
    }
    if (!readable && access != Access.PEEK) {
      return registerValue & ~mask;
    }
    return reader == null ? registerValue : into(registerValue, reader.getAsInt());
  }

  int store(int stored, int written, int lanes) {
    int bits = mask & lanes;
    if (bits == 0) {
      return stored;
    }
    if (required != null || prohibited.length > 0) {
      checkCode(of(written));
    }
    return switch (writeMode) {
      case STORE -> (stored & ~bits) | (written & bits);
      case ZERO_CLEARS -> stored & (written | ~bits);
      case ONE_CLEARS -> stored & ~(written & bits);
      case IGNORE, TRIGGER -> stored;
    };
  }

  void reportChange(int previous, int stored) {
    if (onChange != null && ((previous ^ stored) & mask) != 0) {
      onChange.run();
    }
  }

  void fireTrigger(int written) {
    if (trigger != null && (written & mask) != 0) {
      trigger.run();
    }
  }

  private int into(int registerValue, int value) {
    return (registerValue & ~mask) | ((value << lowestBit) & mask);
  }

  private void checkCode(int code) {
    if (required != null && code != required) {
      String detail = fullName() + " must be written as " + required + ", not " + code;
      register.device().broken(CoreRule.RESERVED_BITS, detail);
    }
    for (int banned : prohibited) {
      if (code == banned) {
        register.device().broken(CoreRule.PROHIBITED_VALUE, fullName() + " must not be " + code);
      }
    }
  }
}
