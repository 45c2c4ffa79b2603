package org.frsim.images.dwarf;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A global, a local or an argument. */
public final class Variable {
  private final String name;
  private final Type type;
  private final String file;
  private final Entry entry;
  private final @Nullable Entry function;

  /** The entry is the one with its location, and the function the one whose frame it is in. */
  Variable(String name, Type type, String file, Entry entry, @Nullable Entry function) {
    this.name = name;
    this.type = type;
    this.file = file;
    this.entry = entry;
    this.function = function;
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  /** Where it is declared. */
  public String file() {
    return file;
  }

  public boolean isParameter() {
    return entry.tag() == Dw.TAG_PARAMETER;
  }

  public Location locate(Frame frame) {
    try {
      Value constant = entry.get(Dw.AT_CONST_VALUE);
      return constant != null
          ? constant(constant)
          : evaluate(entry, Dw.AT_LOCATION, frame, () -> frameBase(frame));
    } catch (DwarfException e) {
      return new Location.Unavailable("damaged debug information: " + e.getMessage());
    }
  }

  Unit unit() {
    return entry.unit();
  }

  private OptionalInt frameBase(Frame frame) {
    if (function == null) {
      return OptionalInt.empty();
    }
    Location base = evaluate(function, Dw.AT_FRAME_BASE, frame, OptionalInt::empty);
    if (base instanceof Location.InRegister register) {
      return frame.register(register.number());
    }
    return base instanceof Location.InMemory memory
        ? OptionalInt.of(memory.address())
        : OptionalInt.empty();
  }

  private static Location evaluate(
      Entry owner, int attribute, Frame frame, Supplier<OptionalInt> frameBase) {
    Value value = owner.get(attribute);
    Cursor code = value == null ? null : AddressLists.expressionAt(owner.unit(), value, frame.pc());
    return Expression.evaluate(code, frame, frameBase);
  }

  private Location constant(Value value) {
    Cursor data = value.data();
    if (data == null) {
      return new Location.Known(ByteBuffer.allocate(8).putLong(value.number()).array());
    }
    if (value.kind() == Value.Kind.BLOCK) {
      return new Location.Known(data.rest());
    }
    Cursor end = data.at(data.position());
    end.skipString();
    int length = end.position() - data.position();
    byte[] text = data.at(data.position()).take(length).rest();
    return new Location.Known(Arrays.copyOf(text, Math.min(type.size(), length + 0xffff)));
  }
}
