package org.frsim.debug.gdb;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.Edit;
import org.frsim.images.Symbol;

/** Memory and breakpoints as a client sees them. */
final class TargetMemory {
  /** INT #9, which old clients write over an instruction as a breakpoint. */
  static final int BREAK_INSTRUCTION = 0x1F09;

  private static final List<Breakpoint.Kind> KIND_OF_TYPE =
      List.of(
          Breakpoint.Kind.EXECUTE,
          Breakpoint.Kind.EXECUTE,
          Breakpoint.Kind.WRITE,
          Breakpoint.Kind.READ,
          Breakpoint.Kind.ACCESS);

  private record Point(int type, int address, int length) {}

  private final Debugger debugger;
  private final Map<Point, Breakpoint> points = new HashMap<>();

  /** Break instructions are kept here and not in memory, so that history is not disturbed. */
  private final Map<Integer, Breakpoint> patches = new HashMap<>();

  TargetMemory(Debugger debugger) {
    this.debugger = debugger;
  }

  /** Returns fewer bytes than asked for if the rest are unmapped. */
  byte[] read(int address, int length) {
    int mapped = debugger.inspector().mappedLength(address, length);
    if (mapped == 0 && length > 0) {
      throw new DebugException("unmapped");
    }
    byte[] bytes = debugger.inspector().read(address, mapped);
    for (int i = 0; i < mapped; i++) {
      if (patches.containsKey((address + i) & ~1)) {
        bytes[i] = (byte) ((address + i) % 2 == 0 ? BREAK_INSTRUCTION >> 8 : BREAK_INSTRUCTION);
      }
    }
    return bytes;
  }

  void write(int address, int length, byte[] data) {
    if (data.length != length) {
      throw new IllegalArgumentException("the length is wrong");
    }
    debugger.inspector().requireMapped(address, length);
    boolean unpatched = false;
    for (int i = 0; i < length; i++) {
      Breakpoint patch = patches.remove((address + i) & ~1);
      if (patch != null) {
        debugger.breakpoints().remove(patch);
        unpatched = true;
      }
    }
    if (isBreakInstruction(address, data)) {
      patches.put(address, debugger.breakpoints().add("", List.of(address)));
    } else if (length > 0 && !(unpatched && Arrays.equals(data, read(address, length)))) {
      debugger.edit(Edit.memory(address, data));
    }
  }

  static boolean knowsType(int type) {
    return type >= 0 && type < KIND_OF_TYPE.size();
  }

  static boolean isBreakpointType(int type) {
    return KIND_OF_TYPE.get(type) == Breakpoint.Kind.EXECUTE;
  }

  /** Inserts or removes a breakpoint or watchpoint. It is idempotent, as the protocol requires. */
  void setPoint(boolean insert, int type, int address, int length) {
    Breakpoint.Kind kind = KIND_OF_TYPE.get(type);
    boolean code = isBreakpointType(type);
    Point point = new Point(type, address, code ? 0 : length);
    Breakpoints breakpoints = debugger.breakpoints();
    if (insert && !points.containsKey(point)) {
      points.put(
          point,
          code
              ? breakpoints.add("", List.of(address))
              : breakpoints.watch("", kind, address, length));
    } else if (!insert && points.containsKey(point)) {
      breakpoints.remove(points.remove(point));
    }
  }

  /** Whether a write plants a breakpoint. The same value written to a data symbol is just data. */
  private boolean isBreakInstruction(int address, byte[] data) {
    return data.length == 2
        && address % 2 == 0
        && ByteBuffer.wrap(data).getShort() == BREAK_INSTRUCTION
        && debugger.machine().bus().codeIndex(address) >= 0
        && debugger.inspector().symbols().containing(address).map(Symbol::isCode).orElse(true);
  }
}
