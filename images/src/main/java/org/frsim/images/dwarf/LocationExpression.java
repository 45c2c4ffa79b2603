package org.frsim.images.dwarf;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import org.frsim.images.debuginfo.Frame;
import org.frsim.images.debuginfo.Location;
import org.jspecify.annotations.Nullable;

/** Evaluates a location expression on a stack of 32-bit values (DWARF 5, sections 2.5 and 2.6). */
final class LocationExpression {
  private static final int MAX_STEPS = 10_000;
  private static final int LIT0 = 0x30;
  private static final int REG0 = 0x50;
  private static final int BREG0 = 0x70;

  private final Frame frame;
  private final Supplier<OptionalInt> frameBase;
  private final List<Integer> stack = new ArrayList<>();
  private final List<Location.Piece> pieces = new ArrayList<>();
  private final int addressOffset;
  private Cursor in;
  private @Nullable Location result;

  /**
   * The current piece needs a value that is no longer available. Other pieces may still be found.
   */
  private boolean lost;

  private LocationExpression(
      Cursor code, Frame frame, Supplier<OptionalInt> frameBase, int addressOffset) {
    this.addressOffset = addressOffset;
    in = code;
    this.frame = frame;
    this.frameBase = frameBase;
  }

  static Location evaluate(
      @Nullable Cursor code, Frame frame, Supplier<OptionalInt> frameBase, int addressOffset) {
    return code == null
        ? Location.Unavailable.OPTIMIZED_OUT
        : new LocationExpression(code, frame, frameBase, addressOffset).run();
  }

  private Location run() {
    for (int steps = 0; in.hasMore(); steps++) {
      if (steps == MAX_STEPS) {
        throw in.damage("an expression takes more than " + MAX_STEPS + " steps");
      }
      int opcode = in.u8();
      if (!(pushValue(opcode) || rearrange(opcode) || calculate(opcode) || describe(opcode))) {
        // The other opcodes need values wider than a word, or the caller's registers at the call.
        return Location.Unavailable.OPTIMIZED_OUT;
      }
    }
    return pieces.isEmpty() ? finishPiece() : new Location.Pieces(List.copyOf(pieces));
  }

  private boolean pushValue(int opcode) {
    switch (opcode) {
      case 0x03 -> push(in.i32() + addressOffset);
      case 0x0c, 0x0d -> push(in.i32());
      case 0x06 -> load(4);
      case 0x94 -> load(in.u8());
      case 0x08 -> push(in.u8());
      case 0x09 -> push((byte) in.u8());
      case 0x0a -> push(in.u16());
      case 0x0b -> push((short) in.u16());
      case 0x0e, 0x0f -> push((int) in.number(8));
      case 0x10 -> push((int) in.uleb());
      case 0x11 -> push((int) in.sleb());
      case 0x91 -> push(frameBase.get(), in.sleb());
      case 0x92 -> push(frame.register((int) in.uleb()), in.sleb());
      case 0x9c -> push(frame.cfa(), 0);
      case 0xa3, 0xf3 -> {
        in.skip(in.uleb());
        push(OptionalInt.empty(), 0);
      }
      default -> {
        if (opcode >= LIT0 && opcode < LIT0 + 32) {
          push(opcode - LIT0);
        } else if (opcode >= BREG0 && opcode < BREG0 + 32) {
          push(frame.register(opcode - BREG0), in.sleb());
        } else {
          return false;
        }
      }
    }
    return true;
  }

  private boolean rearrange(int opcode) {
    switch (opcode) {
      case 0x12 -> push(stack.get(index(0)));
      case 0x13 -> pop();
      case 0x14 -> push(stack.get(index(1)));
      case 0x15 -> push(stack.get(index(in.u8())));
      case 0x16 -> Collections.swap(stack, index(0), index(1));
      case 0x17 -> Collections.rotate(stack.subList(index(2), stack.size()), 1);
      case 0x28 -> jump(pop() != 0);
      case 0x2f -> jump(true);
      case 0x96, 0xf0 -> {}
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean calculate(int opcode) {
    switch (opcode) {
      case 0x19 -> push(Math.abs(pop()));
      case 0x1f -> push(-pop());
      case 0x20 -> push(~pop());
      case 0x23 -> push(pop() + (int) in.uleb());
      case 0x1a -> combine((a, b) -> a & b);
      case 0x1b -> divide((a, b) -> a / b);
      case 0x1c -> combine((a, b) -> a - b);
      case 0x1d -> divide(Integer::remainderUnsigned);
      case 0x1e -> combine((a, b) -> a * b);
      case 0x21 -> combine((a, b) -> a | b);
      case 0x22 -> combine(Integer::sum);
      case 0x24 -> combine((a, b) -> b >>> 5 == 0 ? a << b : 0);
      case 0x25 -> combine((a, b) -> b >>> 5 == 0 ? a >>> b : 0);
      case 0x26 -> combine((a, b) -> a >> (b >>> 5 == 0 ? b : 31));
      case 0x27 -> combine((a, b) -> a ^ b);
      case 0x29 -> combine((a, b) -> a == b ? 1 : 0);
      case 0x2a -> combine((a, b) -> a >= b ? 1 : 0);
      case 0x2b -> combine((a, b) -> a > b ? 1 : 0);
      case 0x2c -> combine((a, b) -> a <= b ? 1 : 0);
      case 0x2d -> combine((a, b) -> a < b ? 1 : 0);
      case 0x2e -> combine((a, b) -> a != b ? 1 : 0);
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean describe(int opcode) {
    switch (opcode) {
      case 0x90 -> result = new Location.InRegister((int) in.uleb());
      case 0x93 ->
          pieces.add(new Location.Piece(finishPiece(), (int) in.uleb() & Integer.MAX_VALUE));
      case 0x9e -> result = new Location.Known(in.take(in.uleb() & 0xffff).rest());
      case 0x9f -> result = new Location.Known(ByteBuffer.allocate(4).putInt(pop()).array());
      default -> {
        if (opcode < REG0 || opcode >= REG0 + 32) {
          return false;
        }
        result = new Location.InRegister(opcode - REG0);
      }
    }
    return true;
  }

  private Location finishPiece() {
    Location found = result != null || stack.isEmpty() ? result : new Location.InMemory(pop());
    Location location = lost || found == null ? Location.Unavailable.OPTIMIZED_OUT : found;
    result = null;
    lost = false;
    stack.clear();
    return location;
  }

  private void load(int size) {
    int address = pop();
    push(lost || size < 1 || size > 4 ? OptionalInt.empty() : frame.memory(address, size), 0);
  }

  private void jump(boolean taken) {
    short distance = (short) in.u16();
    if (taken) {
      in = in.at((long) in.position() + distance);
    }
  }

  private void divide(IntBinaryOperator operation) {
    lost |= stack.get(index(0)) == 0;
    combine((a, b) -> b == 0 ? 0 : operation.applyAsInt(a, b));
  }

  private void combine(IntBinaryOperator operation) {
    int right = pop();
    push(operation.applyAsInt(pop(), right));
  }

  private void push(OptionalInt base, long offset) {
    lost |= base.isEmpty();
    push(base.orElse(0) + (int) offset);
  }

  private void push(int value) {
    stack.add(value);
  }

  private int pop() {
    return stack.remove(index(0));
  }

  private int index(int belowTop) {
    if (belowTop >= stack.size()) {
      throw in.damage("an expression's stack runs out");
    }
    return stack.size() - 1 - belowTop;
  }
}
