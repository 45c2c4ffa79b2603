package org.frsim.debug.expr;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.core.Hex;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.debug.DebugException;
import org.frsim.debug.history.Edit;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;
import org.jspecify.annotations.Nullable;

/** A typed value. A value in memory or in a device is read again each time that it is used. */
public final class Value {
  private static final Type DEVICE = Type.base("device", Kind.STRUCT, 0);
  private static final int MAX_MEMBER_SEARCHES = 1000;
  private static final int MAX_FROZEN_BYTES = 4096;

  private final Bus bus;
  private final Type type;
  private final Place place;

  private Value(Bus bus, Type type, Place place) {
    this.bus = bus;
    this.type = type;
    this.place = place;
  }

  public static Value inMemory(Bus bus, Type type, int address) {
    return new Value(bus, type, new Place.InMemory(address)).referent();
  }

  /** A value whose bytes are known. Assigning to it writes the CPU register, unless that is -1. */
  public static Value held(Bus bus, Type type, byte[] bytes, int register) {
    return new Value(bus, type, new Place.Held(bytes, register)).referent();
  }

  public static Value number(Bus bus, Type type, long number) {
    return held(bus, type, lowBytes(number, type.size()), -1);
  }

  public static Value missing(Bus bus, Type type, String reason) {
    return new Value(bus, type, new Place.Missing(reason));
  }

  /** Stands for a value of which only the type matters. A number is 1, so that it can divide. */
  static Value placeholder(Bus bus, Type type) {
    return Types.isScalar(type) ? number(bus, type, 1) : inMemory(bus, type, 0);
  }

  public static Value of(DeviceContext device) {
    return new Value(device.machine().bus(), DEVICE, new Place.OfDevice(device));
  }

  public static Value of(Register register) {
    Bus bus = register.device().machine().bus();
    return new Value(bus, Types.unsignedOfSize(register.size()), new Place.OfRegister(register));
  }

  public Type type() {
    return type;
  }

  /** Its address, if it is in memory or in a device. */
  public OptionalInt address() {
    if (place instanceof Place.InMemory memory) {
      return OptionalInt.of(memory.address());
    } else if (place instanceof Place.OfRegister device) {
      return OptionalInt.of(device.register().usualAddress());
    }
    return place instanceof Place.InBits bits
        ? OptionalInt.of(bits.address())
        : OptionalInt.empty();
  }

  /** How many bytes from its {@link #address} it touches. */
  public int length() {
    return place instanceof Place.InBits bits
        ? (bits.bitOffset() + bits.bitSize() + 7) / 8
        : type.size();
  }

  /** The value that it would have if its bytes in memory were these. */
  public Value withBytes(byte[] bytes) {
    return place instanceof Place.InBits bits
        ? number(bus, type, extract(bytes, bits.bitOffset(), bits.bitSize(), type))
        : held(bus, type, bytes, -1);
  }

  /** A copy that no longer follows memory. An array, a device or a large value is not copied. */
  public Value frozen() {
    if (place instanceof Place.Held held) {
      return held(bus, type, held.bytes(), -1);
    } else if (address().isEmpty() || length() > MAX_FROZEN_BYTES) {
      return this;
    } else if (Types.isScalar(type)) {
      return number(bus, type, bits());
    }
    boolean record = kind() == Kind.STRUCT || kind() == Kind.UNION;
    return record ? withBytes(read(address().getAsInt(), length())) : this;
  }

  /** Its bytes as they would lie in memory. The caller must have checked the type's size. */
  public byte[] bytes() {
    if (Types.isScalar(type)) {
      return lowBytes(bits(), type.size());
    } else if (place instanceof Place.Held held) {
      return held.bytes().clone();
    } else if (place instanceof Place.InMemory memory) {
      return read(memory.address(), type.size());
    }
    throw new DebugException(
        place instanceof Place.Missing missing ? missing.reason() : "That value has no bytes.");
  }

  /** Whether it is the result of a function that returns nothing. */
  public boolean isVoid() {
    return kind() == Kind.VOID && place instanceof Place.Held;
  }

  /**
   * True for a string literal, which has to be copied to the board before a function can use it.
   */
  public boolean isArrayWithoutAddress() {
    return kind() == Kind.ARRAY && place instanceof Place.Held;
  }

  /** As C converts it to an integer; an array or a function gives its address. */
  public long asLong() {
    Value plain = decayed();
    return plain.kind() == Kind.FLOAT ? (long) plain.asDouble() : plain.bits();
  }

  public int asAddress() {
    return (int) asLong();
  }

  public boolean isTrue() {
    return kind() == Kind.FLOAT ? asDouble() != 0 : asLong() != 0;
  }

  /** How many {@link #child children} it has: members, elements, registers, fields or a target. */
  public int childCount() {
    if (place instanceof Place.OfDevice of) {
      return of.device().declaredRegisters().size();
    } else if (place instanceof Place.OfRegister of) {
      return of.register().fields().size();
    } else if (place instanceof Place.Missing) {
      return 0;
    }
    Type plain = type.resolved();
    return switch (plain.kind()) {
      case STRUCT, UNION -> plain.members().size();
      case ARRAY -> Math.max(0, plain.count());
      case POINTER ->
          plain.target().resolved().kind() != Kind.FUNCTION && plain.target().size() > 0 ? 1 : 0;
      default -> 0;
    };
  }

  public Map.Entry<String, Value> child(int index) {
    if (place instanceof Place.OfDevice of) {
      Register register = of.device().declaredRegisters().get(index);
      return Map.entry(register.name(), of(register));
    } else if (place instanceof Place.OfRegister of) {
      Field field = of.register().fields().get(index);
      return Map.entry(field.name(), number(bus, Types.UNSIGNED, field.of((int) bits())));
    } else if (kind() == Kind.ARRAY) {
      return Map.entry("[" + index + "]", element(index));
    } else if (kind() == Kind.POINTER) {
      return Map.entry("*", element(0));
    }
    Type.Member member = type.resolved().members().get(index);
    return Map.entry(member.name(), member(member));
  }

  /** The edit that stores another value here, converted as C does. */
  public Edit assignment(Value source) {
    if (!Types.isScalar(type)) {
      throw new DebugException("Only numbers and pointers can be assigned to.");
    }
    long number = source.castTo(type).bits();
    if (place instanceof Place.Held held && held.register() >= 0 && type.size() <= 4) {
      return Edit.register(held.register(), (int) number);
    }
    int address = address().orElseThrow(() -> new DebugException("That value cannot be changed."));
    byte[] old = read(address, length());
    if (place instanceof Place.InBits bits) {
      int shift = 8 * old.length - bits.bitOffset() - bits.bitSize();
      BigInteger mask =
          BigInteger.ONE.shiftLeft(bits.bitSize()).subtract(BigInteger.ONE).shiftLeft(shift);
      BigInteger merged =
          new BigInteger(1, old)
              .andNot(mask)
              .or(BigInteger.valueOf(number).shiftLeft(shift).and(mask));
      byte[] padded = merged.setBit(8 * old.length).toByteArray();
      return Edit.memory(address, Arrays.copyOfRange(padded, 1, padded.length));
    }
    return Edit.memory(address, lowBytes(number, old.length));
  }

  /** A member of the object that this pointer points to, if its class has one of that name. */
  public Optional<Value> memberOfTarget(String name) {
    if (kind() != Kind.POINTER) {
      return Optional.empty();
    }
    Type target = type.resolved().target();
    if (place instanceof Place.Missing missing) {
      return Optional.ofNullable(inMemory(bus, target, 0).findMember(name))
          .map(member -> missing(bus, member.type, missing.reason()));
    }
    return Optional.ofNullable(element(0).findMember(name));
  }

  Bus bus() {
    return bus;
  }

  Kind kind() {
    return type.resolved().kind();
  }

  Place place() {
    return place;
  }

  /** Converts an array or a function to a pointer, as C does in expressions. */
  Value decayed() {
    if (kind() != Kind.ARRAY && kind() != Kind.FUNCTION) {
      return this;
    }
    return pointer(kind() == Kind.ARRAY ? type.resolved().target() : type);
  }

  Value pointer(Type target) {
    int address = address().orElseThrow(() -> new DebugException("That value is not in memory."));
    return number(bus, Type.pointerTo(target), address);
  }

  public double asDouble() {
    long bits = decayed().bits();
    if (kind() == Kind.FLOAT) {
      return type.size() == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }
    return bits < 0 && !type.isSigned() ? (double) (bits >>> 1) * 2 : (double) bits;
  }

  Value real(Type floating, double number) {
    long bits =
        floating.size() == 4
            ? Float.floatToRawIntBits((float) number)
            : Double.doubleToRawLongBits(number);
    return number(bus, floating, bits);
  }

  Value castTo(Type target) {
    if (target.resolved().kind() == Kind.VOID) {
      return number(bus, target, 0);
    } else if (!Types.isScalar(target)) {
      throw new DebugException("Invalid cast.");
    }
    return switch (target.resolved().kind()) {
      case FLOAT -> real(target, asDouble());
      case BOOLEAN -> number(bus, target, isTrue() ? 1 : 0);
      default -> number(bus, target, asLong());
    };
  }

  /** Indexes an array or a pointer. A plain number counts as a pointer to int. */
  Value element(long index) {
    boolean typed = kind() == Kind.ARRAY || kind() == Kind.POINTER;
    Type target = typed ? type.resolved().target() : Types.INT;
    target = target.resolved().kind() == Kind.VOID ? Types.INT : target;
    int offset = (int) (index * target.size());
    return kind() == Kind.ARRAY
        ? part(target, offset)
        : inMemory(bus, target, asAddress() + offset);
  }

  Value member(String name) {
    Value whole = kind() == Kind.POINTER ? element(0) : this;
    if (whole.place instanceof Place.Missing missing) {
      throw new DebugException(missing.reason());
    }
    Value found = whole.kind() == Kind.ARRAY ? null : whole.findMember(name);
    if (found == null) {
      throw new DebugException("There is no member named " + name + ".");
    }
    return found;
  }

  /** A scalar's bits, extended as its type says. */
  long bits() {
    if (!Types.isScalar(type)) {
      throw new DebugException("That value is not a number or a pointer.");
    } else if (place instanceof Place.Missing missing) {
      throw new DebugException(missing.reason());
    } else if (place instanceof Place.InBits bits) {
      return extract(read(bits.address(), length()), bits.bitOffset(), bits.bitSize(), type);
    }
    byte[] bytes =
        place instanceof Place.Held held
            ? held.bytes()
            : place instanceof Place.OfRegister of
                ? lowBytes(of.register().peek(), type.size())
                : read(address().orElseThrow(), type.size());
    return extract(bytes, 0, 8 * bytes.length, type);
  }

  /** Searches its own members first, then those of its base classes and anonymous members. */
  private @Nullable Value findMember(String name) {
    boolean anyCase = place instanceof Place.OfDevice || place instanceof Place.OfRegister;
    Deque<Value> owners = new ArrayDeque<>(List.of(this));
    // In a damaged file a structure may contain itself.
    for (int searched = 0; searched < MAX_MEMBER_SEARCHES && !owners.isEmpty(); searched++) {
      Value owner = owners.remove();
      for (int i = 0; owner.kind() != Kind.ARRAY && i < owner.childCount(); i++) {
        Map.Entry<String, Value> child = owner.child(i);
        String key = child.getKey();
        if (anyCase ? key.equalsIgnoreCase(name) : key.equals(name)) {
          return child.getValue();
        } else if ((key.isEmpty() || key.startsWith("<")) && owners.size() < MAX_MEMBER_SEARCHES) {
          owners.add(child.getValue());
        }
      }
    }
    return null;
  }

  /** A C++ reference stands for the object that it refers to; any other value for itself. */
  private Value referent() {
    if (kind() != Kind.REFERENCE) {
      return this;
    }
    Type target = type.resolved().target();
    try {
      return new Value(bus, target, new Place.InMemory((int) bits()));
    } catch (DebugException unreadable) {
      return missing(bus, target, "error: " + unreadable.getMessage());
    }
  }

  private Value member(Type.Member member) {
    if (member.bitSize() <= 0 || member.bitSize() > 64 || !Types.isScalar(member.type())) {
      return part(member.type(), member.offset());
    }
    int bitOffset = member.bitOffset() & 7;
    if (place instanceof Place.InMemory memory) {
      int address = memory.address() + member.offset();
      return new Value(bus, member.type(), new Place.InBits(address, bitOffset, member.bitSize()));
    }
    Value bytes =
        part(Type.arrayOf(Types.BYTE, (bitOffset + member.bitSize() + 7) / 8), member.offset());
    return bytes.place instanceof Place.Held held
        ? number(
            bus, member.type(), extract(held.bytes(), bitOffset, member.bitSize(), member.type()))
        : bytes;
  }

  private Value part(Type partType, int offset) {
    if (place instanceof Place.InMemory memory) {
      return inMemory(bus, partType, memory.address() + offset);
    }
    long end = (long) offset + partType.size();
    return place instanceof Place.Held held
            && offset >= 0
            && end >= offset
            && end <= held.bytes().length
        ? held(bus, partType, Arrays.copyOfRange(held.bytes(), offset, (int) end), -1)
        : missing(bus, partType, "not available");
  }

  private byte[] read(int address, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      if (bus.windowAt(address + i) == null) {
        throw new DebugException("Cannot access memory at address " + Hex.word(address + i));
      }
      bytes[i] = (byte) bus.peek(address + i, 1);
    }
    return bytes;
  }

  private static long extract(byte[] bytes, int bitOffset, int bitSize, Type type) {
    long low =
        new BigInteger(1, bytes).shiftRight(8 * bytes.length - bitOffset - bitSize).longValue();
    int spare = 64 - bitSize;
    return type.isSigned() ? low << spare >> spare : low << spare >>> spare;
  }

  private static byte[] lowBytes(long number, int size) {
    return Arrays.copyOfRange(
        ByteBuffer.allocate(8).putLong(number).array(), 8 - Math.max(0, Math.min(8, size)), 8);
  }
}
