package org.frsim.debug.expr;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Reg;
import org.frsim.debug.DebugException;
import org.frsim.debug.history.CpuContext;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;

/**
 * GCC's calling convention for fr30.
 *
 * <p>The arguments form a sequence of words. The first four go in R4 to R7 and the rest on the
 * stack, so a 64-bit value may be split between the two. A structure or union of any size is passed
 * as the address of a copy. One is returned in a buffer whose address is a hidden first argument.
 * Any other result is in R4, or in R4 and R5 with the high word first.
 */
public final class CallingConvention {
  /** The most stack that the arguments and the result of one call may take. */
  public static final int MAX_STACK_BYTES = 1 << 16;

  private static final int FIRST_REGISTER = 4;
  private static final int ARGUMENT_REGISTERS = 4;

  private final FunctionCall call;
  private final int top;

  /** The stack's new contents, filled downwards from the end. */
  private final byte[] stack = new byte[MAX_STACK_BYTES];

  private final List<Integer> words = new ArrayList<>();
  private final int resultAddress;
  private final int dataAddress;
  private int used;

  /** Lays out a call on the stack below an address. */
  public CallingConvention(FunctionCall call, int below) {
    this.call = call;
    top = below & ~3;
    Type result = call.resultType();
    if (isAggregate(result)) {
      resultAddress = reserve(result.size());
      words.add(resultAddress);
    } else if (result.resolved().kind() == Kind.VOID || Types.isScalar(result)) {
      resultAddress = 0;
    } else {
      throw new DebugException("A function that returns " + result + " cannot be called.");
    }
    call.arguments().forEach(this::addArgument);
    dataAddress = top - used;
    for (int i = words.size() - 1; i >= ARGUMENT_REGISTERS; i--) {
      push(ByteBuffer.allocate(4).putInt(words.get(i)).array());
    }
  }

  /** The stack pointer at the function's entry, and again after its return. */
  public int sp() {
    return top - used;
  }

  /** The lowest address of the strings and structures, to which the result may point. */
  public int dataAddress() {
    return dataAddress;
  }

  /** What to write to memory from {@link #sp} up. */
  public byte[] stackBytes() {
    return Arrays.copyOfRange(stack, stack.length - used, stack.length);
  }

  /** The registers at the function's entry. */
  public CpuContext enter(CpuContext caller, int returnAddress) {
    CpuContext entry =
        caller.with(Reg.PC, call.address()).with(Reg.RP, returnAddress).with(Reg.SP, sp());
    for (int i = 0; i < Math.min(words.size(), ARGUMENT_REGISTERS); i++) {
      entry = entry.with(FIRST_REGISTER + i, words.get(i));
    }
    return entry;
  }

  /** The result, given the registers at the return. It does not follow later changes of memory. */
  public Value result(CpuContext returned) {
    Type type = call.resultType();
    return isAggregate(type)
        ? Value.held(call.bus(), type, Value.inMemory(call.bus(), type, resultAddress).bytes(), -1)
        : scalarResult(call.bus(), type, returned);
  }

  /** The number or pointer that a function has just returned. */
  public static Value scalarResult(Bus bus, Type type, CpuContext returned) {
    long high = returned.get(FIRST_REGISTER);
    long low = Integer.toUnsignedLong(returned.get(FIRST_REGISTER + 1));
    return Value.number(bus, type, type.size() > 4 ? high << 32 | low : high);
  }

  /** The registers with a value in them as the result of a function of that type. */
  public static CpuContext withResult(CpuContext context, Type type, Value value) {
    if (!Types.isScalar(type)) {
      throw new DebugException(
          isAggregate(type)
              ? "The place for a structure that the function returns is not known."
              : "The function returns " + type + ", so it cannot be given a value.");
    }
    List<Integer> words = wordsOf(value.castTo(type));
    CpuContext changed = context;
    for (int i = 0; i < words.size(); i++) {
      changed = changed.with(FIRST_REGISTER + i, words.get(i));
    }
    return changed;
  }

  private void addArgument(Value argument) {
    if (isAggregate(argument.type()) || argument.isArrayWithoutAddress()) {
      requireRoom(argument.type().size());
      words.add(push(argument.bytes()));
    } else {
      words.addAll(wordsOf(argument));
    }
  }

  private static List<Integer> wordsOf(Value scalar) {
    long bits = scalar.bits();
    return scalar.type().size() > 4
        ? List.of((int) (bits >>> 32), (int) bits)
        : List.of((int) bits);
  }

  private int push(byte[] bytes) {
    int address = reserve(bytes.length);
    System.arraycopy(bytes, 0, stack, stack.length - used, bytes.length);
    return address;
  }

  private int reserve(int size) {
    requireRoom(size);
    used += (size + 3) & ~3;
    return top - used;
  }

  private void requireRoom(int size) {
    if (size < 0 || size > MAX_STACK_BYTES - used) {
      throw new DebugException(
          "The call needs more than " + MAX_STACK_BYTES + " bytes of the stack.");
    }
  }

  private static boolean isAggregate(Type type) {
    return type.resolved().kind() == Kind.STRUCT || type.resolved().kind() == Kind.UNION;
  }
}
