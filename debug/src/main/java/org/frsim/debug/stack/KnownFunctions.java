package org.frsim.debug.stack;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;
import org.frsim.debug.code.AbstractValue;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.FunctionAnalysis;
import org.frsim.debug.code.FunctionAnalysis.Trait;
import org.frsim.debug.code.Idioms;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.jspecify.annotations.Nullable;

/** Analyses functions in a board's memory when the unwinder needs them, and keeps the results. */
final class KnownFunctions implements FunctionAnalysis.Neighbours {
  /** Bounds the memory of the analyses that are kept. */
  private static final int MAX_ANALYSED_INSTRUCTIONS = 100_000;

  private static final int MAX_TARGETS = 100_000;

  private static final int MAX_TAIL_CALLS = 64;

  private final CodeMemory memory;
  private final Symbols symbols;
  private final Map<Long, FunctionAnalysis> analyses = new HashMap<>();
  private int analysedInstructions;

  /** By call. These outlive the analyses, which a large program's deep stacks keep displacing. */
  private final Map<Integer, OptionalInt> targets = new HashMap<>();

  KnownFunctions(CodeMemory memory, Symbols symbols) {
    this.memory = memory;
    this.symbols = symbols;
  }

  @Override
  public boolean startsFunction(int address) {
    return sizeOfFunctionAt(address) != FunctionAnalysis.UNKNOWN_SIZE;
  }

  boolean startsFunctionOrPrologue(int address) {
    return startsFunction(address) || Idioms.isPrologue(memory, address);
  }

  Optional<Symbol> symbolAt(int address) {
    return symbols.containing(address).filter(Symbol::isCode);
  }

  FunctionAnalysis analysis(int start, boolean userStack) {
    long key = (long) start << 1 | (userStack ? 1 : 0);
    FunctionAnalysis analysis = analyses.get(key);
    if (analysis == null) {
      analysis = new FunctionAnalysis(memory, start, sizeOfFunctionAt(start), userStack, this);
      analysedInstructions += analysis.instructions().size() + 1;
      if (analysedInstructions > MAX_ANALYSED_INSTRUCTIONS) {
        analyses.clear();
        analysedInstructions = analysis.instructions().size();
      }
      analyses.put(key, analysis);
    }
    return analysis;
  }

  /** Where the call at the address leads, if the code says. */
  OptionalInt targetOf(int call) {
    if (targets.size() > MAX_TARGETS) {
      targets.clear();
    }
    return targets.computeIfAbsent(call, this::findTarget);
  }

  private OptionalInt findTarget(int call) {
    Instruction in = memory.instructionAt(call);
    if (in.operation == Operation.CALL) {
      return OptionalInt.of(call + in.displacement);
    }
    AbstractFrameState state =
        symbolAt(call).map(caller -> analysis(caller.address(), false).at(call)).orElse(null);
    if (state != null && AbstractValue.isConstant(state.get(in.ri))) {
      return OptionalInt.of(AbstractValue.offset(state.get(in.ri)) & ~1);
    }
    return OptionalInt.empty();
  }

  /** Whether a call of the function can lead to the frame's instruction with no further call. */
  boolean mayLeadTo(int function, CallFrame frame) {
    Deque<Integer> pending = new ArrayDeque<>(List.of(function));
    Set<Integer> seen = new HashSet<>(pending);
    while (!pending.isEmpty() && seen.size() < MAX_TAIL_CALLS) {
      int start = pending.remove();
      FunctionAnalysis analysis = analysis(start, false);
      if (start == frame.pc()
          || stateOf(frame, analysis) != null
          || analysis.has(Trait.MAY_TAIL_CALL)
          || (analysis.has(Trait.JUMPS_INDIRECTLY) && !startsFunction(start))) {
        return true;
      }
      analysis.tailCalls().stream().filter(seen::add).forEach(pending::add);
    }
    return !pending.isEmpty();
  }

  /** Whether the function pushes a frame and then runs on into the code of another. */
  boolean passesFrameTo(int function, int other) {
    FunctionAnalysis analysis = analysis(function, false);
    AbstractFrameState state = analysis.at(other);
    return state != null
        ? state.get(Reg.SP) != AbstractValue.of(Reg.SP, 0)
        : analysis.has(Trait.PASSES_FRAME_ON) && analysis.tailCalls().contains(other);
  }

  /** Null if no path from the function's entry leads to the frame's instruction. */
  static @Nullable AbstractFrameState stateOf(CallFrame frame, FunctionAnalysis analysis) {
    return frame.isCalling() ? analysis.inCallBefore(frame.pc()) : analysis.at(frame.pc());
  }

  /** A label in assembly code has no size that could be trusted. */
  private int sizeOfFunctionAt(int address) {
    Symbol symbol = symbols.containing(address).orElse(null);
    return symbol != null && symbol.address() == address && symbol.kind() == Symbol.Kind.FUNCTION
        ? symbol.size()
        : FunctionAnalysis.UNKNOWN_SIZE;
  }
}
