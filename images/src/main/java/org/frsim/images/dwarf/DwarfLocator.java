package org.frsim.images.dwarf;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.frsim.images.debuginfo.Frame;
import org.frsim.images.debuginfo.Location;
import org.frsim.images.debuginfo.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Locates a variable by its DWARF location expression or constant value.
 *
 * @param entry the entry that has the location or the value
 * @param function the entry of the function whose frame holds the variable; null for a global
 * @param size the size of the variable's type
 */
record DwarfLocator(Entry entry, @Nullable Entry function, int size) implements Variable.Locator {
  @Override
  public Location locate(Frame frame) {
    try {
      AttributeValue constant = entry.get(Dw.AT_CONST_VALUE);
      return constant != null
          ? constant(constant)
          : evaluate(entry, Dw.AT_LOCATION, frame, () -> frameBase(frame));
    } catch (DwarfException e) {
      return new Location.Unavailable("damaged debug information: " + e.getMessage());
    }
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
    AttributeValue value = owner.get(attribute);
    int offset = owner.unit().sections().addressOffset();
    Cursor code =
        value == null ? null : AddressLists.expressionAt(owner.unit(), value, frame.pc() - offset);
    return LocationExpression.evaluate(code, frame, frameBase, offset);
  }

  private Location constant(AttributeValue value) {
    Cursor data = value.data();
    if (data == null) {
      return new Location.Known(ByteBuffer.allocate(8).putLong(value.number()).array());
    }
    if (value.kind() == AttributeValue.Kind.BLOCK) {
      return new Location.Known(data.rest());
    }
    Cursor end = data.at(data.position());
    end.skipString();
    int length = end.position() - data.position();
    byte[] text = data.at(data.position()).take(length).rest();
    return new Location.Known(Arrays.copyOf(text, Math.min(size, length + 0xffff)));
  }
}
