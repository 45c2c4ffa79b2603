package org.frsim.debug.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.stack.ReturnSearch.Exit;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.jspecify.annotations.Nullable;

/**
 * Finds each frame's caller by analysing its code. GCC's call frame information for this CPU covers
 * neither epilogues nor the libraries, so it is not used. Analyses are kept: make a new unwinder
 * after code has changed.
 */
public final class Unwinder {
  private static final int S_FLAG = 1 << 5;
  private static final int VECTORS = 256;
  private static final int MAX_PROLOGUE_DISTANCE = 16 << 10;

  /** Bounds the memory of the analyses that are kept. */
  private static final int MAX_ANALYSED_INSTRUCTIONS = 100_000;

  private final Machine machine;
  private final Bus bus;
  private final Symbols symbols;
  private final Map<Integer, FunctionAnalysis> analyses = new HashMap<>();
  private int analysedInstructions;

  public Unwinder(Machine machine, Symbols symbols) {
    this.machine = machine;
    this.bus = machine.bus();
    this.symbols = symbols;
  }

  /** At most {@code limit} frames, innermost first. The CPU must be between instructions. */
  public List<CallFrame> frames(int limit) {
    List<CallFrame> frames = new ArrayList<>();
    CallFrame frame = CallFrame.of(machine.cpu());
    while (frame != null && frames.size() < limit) {
      frames.add(frame);
      frame = frames.size() < limit ? callerOf(frame, frames.size() == 1) : null;
    }
    return frames;
  }

  /** The stack pointer at the entry of the frame's function: DWARF's canonical frame address. */
  public OptionalInt entrySp(CallFrame frame) {
    Optional<Symbol> function = functionOf(frame);
    Facts facts = function.isEmpty() ? null : analysisOf(function.get()).at(frame.pc());
    return facts == null ? OptionalInt.empty() : entrySp(frame, facts);
  }

  /** False for unmapped, erased and empty memory. */
  static boolean holdsCode(Bus bus, int address) {
    int words = bus.peek(address, 2) << 16 | bus.peek(address + 2, 2);
    return bus.windowAt(address) != null && words != 0 && words != -1;
  }

  private @Nullable CallFrame callerOf(CallFrame frame, boolean innermost) {
    if (!holdsCode(bus, frame.pc()) && (innermost || frame.wasInterrupted())) {
      // A call through a bad pointer: nothing has been pushed.
      return byEntry(frame, Facts.atEntry(), false);
    }
    Optional<Symbol> function = functionOf(frame);
    CallFrame caller = null;
    boolean plainFunction = false;
    if (function.isPresent()) {
      FunctionAnalysis analysis = analysisOf(function.get());
      caller =
          analysis.sharesFrame() ? null : byAnalysis(frame, function.get().address(), analysis);
      plainFunction = function.get().kind() == Symbol.Kind.FUNCTION && !analysis.hasReti();
    }
    if (caller == null && !plainFunction) {
      caller = byReturn(frame, innermost && machine.cpu().inDelaySlot);
    }
    return caller == null && function.isEmpty() ? byGuessedEntry(frame) : caller;
  }

  private Optional<Symbol> functionOf(CallFrame frame) {
    return symbols.containing(frame.site()).filter(Symbol::isCode);
  }

  private FunctionAnalysis analysisOf(Symbol function) {
    FunctionAnalysis analysis = analyses.get(function.address());
    if (analysis == null) {
      analysis = new FunctionAnalysis(bus, function.address(), function.size());
      analysedInstructions += analysis.instructions();
      if (analysedInstructions > MAX_ANALYSED_INSTRUCTIONS) {
        analyses.clear();
        analysedInstructions = analysis.instructions();
      }
      analyses.put(function.address(), analysis);
    }
    return analysis;
  }

  private @Nullable CallFrame byAnalysis(CallFrame frame, int start, FunctionAnalysis analysis) {
    Facts facts = analysis.at(frame.pc());
    if (facts == null) {
      return null;
    }
    // A handler that never returns has no RETI to know it by.
    boolean handler = analysis.hasReti() || (!analysis.hasRet() && isInVectorTable(start));
    return byEntry(frame, facts, handler);
  }

  private @Nullable CallFrame byEntry(CallFrame frame, Facts facts, boolean handler) {
    OptionalInt entrySp = entrySp(frame, facts);
    if (entrySp.isEmpty()) {
      return null;
    }
    int[] registers = new int[Reg.COUNT];
    int known = 0;
    // A register's value at the entry is on the stack, or else it or a copy is still in a register.
    for (int holder = Reg.COUNT - 1; holder >= 0; holder--) {
      int register = Facts.firstValueOf(facts.get(holder));
      if (register >= 0 && frame.register(holder).isPresent()) {
        registers[register] = frame.register(holder).getAsInt();
        known |= 1 << register;
      }
    }
    long[] slots = facts.slotsByRegister();
    for (int register = 0; register < Reg.COUNT; register++) {
      if (Facts.baseOf(slots[register]) == Reg.SP) {
        registers[register] = bus.peek(entrySp.getAsInt() + (int) slots[register], 4);
        known |= 1 << register;
      }
    }
    registers[Reg.SP] = entrySp.getAsInt();
    if (!handler && (known & 1 << Reg.RP) == 0) {
      return null;
    }
    return caller(frame, registers, known, handler, registers[Reg.RP]);
  }

  private static OptionalInt entrySp(CallFrame frame, Facts facts) {
    for (int register = Reg.SP; register >= 0; register--) {
      OptionalInt value = frame.register(register);
      if (Facts.baseOf(facts.get(register)) == Reg.SP && value.isPresent()) {
        return OptionalInt.of(value.getAsInt() - (int) facts.get(register));
      }
    }
    return OptionalInt.empty();
  }

  private @Nullable CallFrame byReturn(CallFrame frame, boolean inDelaySlot) {
    int from = inDelaySlot ? frame.pc() - 2 : frame.pc();
    Exit exit = ReturnSearch.from(from, Facts.in(frame, bus), bus);
    if (exit == null) {
      return null;
    }
    int[] registers = new int[Reg.COUNT];
    int known = 0;
    for (int register = 0; register < Reg.COUNT; register++) {
      registers[register] = (int) exit.facts().get(register);
      known |= exit.facts().get(register) == Facts.UNKNOWN ? 0 : 1 << register;
    }
    return caller(frame, registers, known, exit.fromHandler(), exit.target());
  }

  /**
   * For a function that never returns: its entry is where it last pushed RP and what led up to it.
   */
  private @Nullable CallFrame byGuessedEntry(CallFrame frame) {
    for (int back = 2; back < MAX_PROLOGUE_DISTANCE; back += 2) {
      Instruction in = Flow.at(bus, frame.pc() - back);
      if (in.operation == Operation.PUSH && in.ri == Reg.RP) {
        int start = frame.pc() - back;
        while (frame.pc() - start < back + 2 * Reg.COUNT && isPush(Flow.at(bus, start - 2))) {
          start -= 2;
        }
        return byAnalysis(frame, start, new FunctionAnalysis(bus, start, MAX_PROLOGUE_DISTANCE));
      }
    }
    return null;
  }

  private static boolean isPush(Instruction in) {
    return in.operation == Operation.PUSH || in.operation == Operation.PUSH_MANY;
  }

  /** Completes the frame that a return leads to, or gives null if that makes no sense. */
  private @Nullable CallFrame caller(
      CallFrame callee, int[] registers, int known, boolean handler, int returnAddress) {
    int stack = registers[Reg.SP];
    // Only a handler that switches tasks returns to a stack below its own.
    if (!handler && Integer.compareUnsigned(stack, callee.sp()) < 0) {
      return null;
    }
    int certain = known | 1 << Reg.PC | 1 << Reg.SP;
    if (!handler) {
      registers[Reg.PC] = returnAddress;
      boolean moved = stack != callee.sp() || returnAddress != callee.pc();
      int kept = certain & ~Facts.SCRATCH;
      return moved && followsCall(returnAddress)
          ? new CallFrame(registers, kept, true, false)
          : null;
    }
    registers[Reg.PC] = bus.peek(stack, 4) & ~1;
    registers[Reg.PS] = bus.peek(stack + 4, 4);
    registers[Reg.SSP] = stack + 8;
    boolean userStack = (registers[Reg.PS] & S_FLAG) != 0;
    registers[Reg.SP] = userStack ? machine.cpu().get(Reg.USP) : stack + 8;
    return bus.windowAt(stack) != null && holdsCode(bus, registers[Reg.PC])
        ? new CallFrame(registers, certain | 1 << Reg.PS | 1 << Reg.SSP, false, true)
        : null;
  }

  private boolean followsCall(int address) {
    return address % 2 == 0
        && (isCall(Flow.at(bus, address - 2), false) || isCall(Flow.at(bus, address - 4), true));
  }

  private static boolean isCall(Instruction in, boolean delayed) {
    return in.isDelayed == delayed && Transfers.isCall(in);
  }

  private boolean isInVectorTable(int address) {
    int table = machine.cpu().get(Reg.TBR);
    for (int vector = 2; vector < VECTORS; vector++) {
      if (bus.peek(table + 0x3FC - 4 * vector, 4) == address) {
        return true;
      }
    }
    return false;
  }
}
