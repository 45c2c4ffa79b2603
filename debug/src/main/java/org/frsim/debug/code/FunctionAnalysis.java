package org.frsim.debug.code;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * Follows every path from a function's entry, and keeps the state at each instruction in terms of
 * the registers on entry. The unwinder reads frame layouts from it, and the search for functions
 * reads its calls, jumps and returns.
 */
public final class FunctionAnalysis {
  private static final int MAX_STEPS = 400_000;
  private static final int MAX_BYTES = 128 << 10;

  /** For a function whose size is not known: its paths are followed wherever they lead. */
  public static final int UNKNOWN_SIZE = 0;

  /** What is known about the other functions. */
  public interface Neighbours {
    boolean startsFunction(int address);

    /** Is told of each call whose target is known, and says whether the callee may return. */
    default boolean mayReturn(int callee) {
      return true;
    }

    /** Whether the analysis may stop once it has run into data, which disproves a guess. */
    default boolean isGuess() {
      return false;
    }
  }

  /** Something that a function does on at least one path. */
  public enum Trait {
    /** It has a RET. */
    RETURNS,
    /** It has a RETI. */
    HAS_RETI,
    /** A RETI pops the PC that was on the stack on entry, as a whole handler's does. */
    RETURNS_AS_HANDLER,
    /** It pops what was pushed before its entry, as the shared tail of interrupt stubs does. */
    SHARES_FRAME,
    /** A RET leaves some of its own words on the stack. */
    LEAVES_FRAME,
    /** It goes on into another function with its own words still on the stack. */
    PASSES_FRAME_ON,
    JUMPS_INDIRECTLY,
    /** It jumps indirectly with nothing on the stack, which may be a tail call. */
    MAY_TAIL_CALL,
    /** It sets or clears the S flag, or uses SSP or USP by name. */
    SELECTS_STACK,
    LOADS_STACK_POINTER,
    /** It runs into something that is not an instruction. */
    REACHES_DATA
  }

  private final CodeMemory memory;
  private final Neighbours neighbours;
  private final int start;
  private final int size;
  private final Map<Integer, AbstractFrameState> states = new HashMap<>();

  /** At delay slots, which are followed with their branches, and where the code runs into data. */
  private final Map<Integer, AbstractFrameState> statesNotFollowed = new HashMap<>();

  private final Map<Integer, AbstractFrameState> statesInCalls = new HashMap<>();
  private final Set<Integer> jumpTargets = new HashSet<>();
  private final Set<Integer> tailCalls = new TreeSet<>();
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private int steps;

  /** {@code userStack} says which stack pointer R15 is on entry. */
  public FunctionAnalysis(
      CodeMemory memory, int start, int size, boolean userStack, Neighbours neighbours) {
    this.memory = memory;
    this.neighbours = neighbours;
    this.start = start;
    this.size = size < 0 || size > MAX_BYTES ? MAX_BYTES : size;
    new Walk().run(AbstractFrameState.atEntry(memory, userStack));
  }

  public int start() {
    return start;
  }

  /** The state before the instruction, or null if no path from the entry leads to it. */
  public @Nullable AbstractFrameState at(int address) {
    AbstractFrameState state = statesNotFollowed.get(address);
    return state != null ? state : states.get(address);
  }

  /** The state while the call that returns to the address is under way, or null. */
  public @Nullable AbstractFrameState inCallBefore(int returnAddress) {
    return statesInCalls.get(returnAddress);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether any path returns, or leads where the analysis does not follow. */
  public boolean mayLeave() {
    return has(Trait.RETURNS)
        || has(Trait.HAS_RETI)
        || has(Trait.JUMPS_INDIRECTLY)
        || !tailCalls.isEmpty();
  }

  /** The other functions that it jumps to or runs on into. */
  public Set<Integer> tailCalls() {
    return Collections.unmodifiableSet(tailCalls);
  }

  /** The addresses of its instructions, apart from delay slots, in no order. */
  public Set<Integer> instructions() {
    return Collections.unmodifiableSet(states.keySet());
  }

  /** The addresses within the function that it branches or jumps to. */
  Set<Integer> jumpTargets() {
    return jumpTargets;
  }

  /** A measure of the work that the analysis took. */
  int steps() {
    return steps;
  }

  /** The worklist algorithm. It takes low addresses first, which suits compiled code. */
  private final class Walk implements Flow.Visitor {
    private final TreeSet<Integer> pending = new TreeSet<>();

    /** A call of the function itself returns only once another path is seen to. */
    private final Deque<Integer> afterRecursion = new ArrayDeque<>();

    private @Nullable AbstractFrameState atIndirectJump;

    void run(AbstractFrameState entry) {
      reach(start, entry);
      for (int swept = 0;
          steps < MAX_STEPS && !(has(Trait.REACHES_DATA) && neighbours.isGuess());
          steps++) {
        Integer address = pending.pollFirst();
        if (address != null) {
          noteChangeOfStack(memory.instructionAt(address));
          Flow.follow(memory, address, Objects.requireNonNull(states.get(address)), this);
        } else if (!afterRecursion.isEmpty() && mayLeave()) {
          int returnAddress = afterRecursion.remove();
          calls(
              AbstractValue.UNKNOWN,
              returnAddress,
              Objects.requireNonNull(inCallBefore(returnAddress)));
        } else if (atIndirectJump == null || swept >= size) {
          break;
        } else {
          // Code that no path reaches is taken to be a case of a table that was not understood.
          if (at(start + swept) == null) {
            reach(start + swept, atIndirectJump.copy());
          }
          swept += memory.instructionAt(start + swept).length;
        }
      }
    }

    @Override
    public void fallsThrough(int address, AbstractFrameState state) {
      if (isOutside(address)) {
        tailCall(address, state);
      } else {
        reach(address, state);
      }
    }

    @Override
    public void jumps(int address, AbstractFrameState state) {
      // No compiled function jumps to a prologue of its own.
      boolean toPrologue =
          size == UNKNOWN_SIZE
              && address != start
              && !states.containsKey(address)
              && Idioms.isPrologue(memory, address);
      if (isOutside(address) || toPrologue) {
        tailCall(address, state);
      } else {
        jumpTargets.add(address);
        reach(address, state);
      }
    }

    @Override
    public void calls(long target, int returnAddress, AbstractFrameState state) {
      statesInCalls.put(returnAddress, state.copy());
      if (target == AbstractValue.constant(start) && !mayLeave()) {
        afterRecursion.add(returnAddress);
        return;
      }
      boolean returns =
          !AbstractValue.isConstant(target)
              || neighbours.mayReturn(AbstractValue.offset(target) & ~1);
      // What follows a call that never returns is often padding, or the next function.
      if (returns
          && !isOutside(returnAddress)
          && isInstruction(returnAddress)
          && !memory.instructionAt(returnAddress).isBlank
          && (size != UNKNOWN_SIZE || !Idioms.isPrologue(memory, returnAddress))) {
        reach(returnAddress, state);
      }
    }

    @Override
    public void returns(boolean fromHandler, long target, AbstractFrameState state) {
      traits.add(fromHandler ? Trait.HAS_RETI : Trait.RETURNS);
      long stack = state.get(Reg.SP);
      int popped = AbstractValue.base(stack) == Reg.SP ? AbstractValue.offset(stack) : 0;
      if (fromHandler && AbstractValue.base(target) == AbstractValue.STACKED_PC) {
        traits.add(Trait.RETURNS_AS_HANDLER);
      } else if (popped > 0) {
        traits.add(Trait.SHARES_FRAME);
      } else if (popped < 0 && !fromHandler) {
        traits.add(Trait.LEAVES_FRAME);
      }
    }

    @Override
    public void atDelaySlot(int address, AbstractFrameState state) {
      statesNotFollowed.put(address, state);
    }

    @Override
    public void jumpsIndirectly(AbstractFrameState state) {
      traits.add(Trait.JUMPS_INDIRECTLY);
      if (state.get(Reg.SP) == AbstractValue.of(Reg.SP, 0)) {
        traits.add(Trait.MAY_TAIL_CALL);
      }
      if (atIndirectJump == null) {
        atIndirectJump = state;
      } else {
        atIndirectJump.meet(state);
      }
    }

    private void tailCall(int address, AbstractFrameState state) {
      tailCalls.add(address);
      if (state.get(Reg.SP) != AbstractValue.of(Reg.SP, 0)) {
        traits.add(Trait.PASSES_FRAME_ON);
      }
    }

    private void reach(int address, AbstractFrameState state) {
      AbstractFrameState before = states.get(address);
      if (before != null) {
        if (before.meet(state)) {
          pending.add(address);
        }
      } else if (!isInstruction(address) || states.size() >= MAX_BYTES / 2) {
        traits.add(Trait.REACHES_DATA);
        // The CPU may stand here all the same, about to crash.
        statesNotFollowed.put(address, state);
      } else {
        states.put(address, state);
        pending.add(address);
      }
    }

    private boolean isInstruction(int address) {
      return memory.mayHoldCode(address)
          && memory.instructionAt(address).operation != Operation.UNDEFINED;
    }

    private boolean isOutside(int address) {
      return size == UNKNOWN_SIZE
          ? address != start && neighbours.startsFunction(address)
          : Integer.compareUnsigned(address - start, size) >= 0;
    }

    private void noteChangeOfStack(Instruction in) {
      boolean sets = (in.immediate & AbstractFrameState.S_FLAG) != 0;
      int used = in.registersRead() | in.registersWritten();
      if (in.operation == (sets ? Operation.OR_CCR : Operation.AND_CCR)
          || (used & (1 << Reg.SSP | 1 << Reg.USP)) != 0) {
        traits.add(Trait.SELECTS_STACK);
      }
      if (Idioms.loadsStackPointer(in)) {
        traits.add(Trait.LOADS_STACK_POINTER);
      }
    }
  }
}
