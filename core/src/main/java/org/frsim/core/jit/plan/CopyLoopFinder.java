package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.runtime.Budget;
import org.jspecify.annotations.Nullable;

/** Executes one iteration of a loop symbolically, to find out whether it is a {@link CopyLoop}. */
public final class CopyLoopFinder {
  private static final int MAX_NODES = 4;

  /** Null where the value is not linear. */
  private final @Nullable LinearValue[] values = new LinearValue[Reg.COUNT];

  /** The registers whose low bytes are what the iteration loaded. */
  private int loaded;

  private int reads;
  private int writes;
  private int size;
  private long cost;
  private int worstCycles;
  private int mostUnchecked;

  /** The value that the Z flag tests. */
  private @Nullable LinearValue compared;

  private @Nullable LinearValue exitTest;
  private @Nullable LinearValue loadAddress;
  private @Nullable LinearValue storeAddress;
  private @Nullable LinearValue filling;

  private CopyLoopFinder() {
    for (int register = 0; register < Reg.COUNT; register++) {
      values[register] = LinearValue.of(register);
    }
  }

  public static @Nullable CopyLoop find(Node head) {
    CopyLoopFinder finder = new CopyLoopFinder();
    Node node = head;
    for (int count = 0; count < MAX_NODES; count++) {
      Node next = finder.run(node);
      if (next == head) {
        return finder.describe(node);
      }
      // A join may check the stack and bail out, which must not happen in the middle of an
      // iteration.
      if (next == null || next.predecessors.size() > 1) {
        break;
      }
      node = next;
    }
    return null;
  }

  /** Returns the next node of the iteration, or null if this one does something else. */
  private @Nullable Node run(Node node) {
    Block block = node.block;
    reads |= block.reads & ~writes;
    writes |= block.writes;
    worstCycles += block.worstCycles;
    mostUnchecked = Math.max(mostUnchecked, node.cyclesToCheck);
    for (GuestInstruction instruction : block.body) {
      if (!run(instruction)) {
        return null;
      }
    }
    GuestInstruction branch = block.branch;
    if (branch == null) {
      return node.edges.get(0).target;
    }
    Condition condition = branch.decoded().condition;
    boolean tests = condition == Condition.NE || condition == Condition.EQ;
    if (branch.decoded().operation != Operation.BRANCH
        || (tests ? exitTest != null || compared == null : condition != Condition.RA)) {
      return null;
    }
    exitTest = tests ? compared : exitTest;
    boolean taken = condition != Condition.EQ;
    cost += Budget.of(block.branchCycles(taken), 1);
    return block.slot == null || run(block.slot) ? node.edges.get(taken ? 0 : 1).target : null;
  }

  private boolean run(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    cost += Budget.of(in.cycles, 1);
    switch (in.operation) {
      case NOP -> {}
      case MOVE -> {
        boolean copiesLoaded = isLoaded(in.rj);
        set(in.ri, source(in));
        loaded |= copiesLoaded ? 1 << in.ri : 0;
      }
      case MOVE_LONG -> set(in.ri, new LinearValue(instruction.constant()));
      case ADD_NO_FLAGS -> set(in.ri, sum(valueOf(in.ri), source(in), 1));
      case SUBTRACT_NO_FLAGS -> set(in.ri, sum(valueOf(in.ri), source(in), -1));
      case COMPARE -> compared = sum(valueOf(in.ri), source(in), -1);
      case ADD, SUBTRACT -> {
        compared = sum(valueOf(in.ri), source(in), in.operation == Operation.ADD ? 1 : -1);
        set(in.ri, compared);
      }
      case EXTEND_SIGNED, EXTEND_UNSIGNED -> {
        boolean keepsLoaded = isLoaded(in.ri) && in.size >= size;
        set(in.ri, null);
        loaded |= keepsLoaded ? 1 << in.ri : 0;
      }
      case LOAD -> {
        return !instruction.slow() && load(in);
      }
      case STORE -> {
        return !instruction.slow() && store(in);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean load(Instruction in) {
    if (size != 0) {
      return false;
    }
    size = in.size;
    loadAddress = address(in);
    set(in.ri, null);
    loaded |= 1 << in.ri;
    return loadAddress != null;
  }

  private boolean store(Instruction in) {
    if (storeAddress != null) {
      return false;
    }
    storeAddress = address(in);
    if (loadAddress != null) {
      return storeAddress != null && isLoaded(in.ri) && in.size == size;
    }
    size = in.size;
    filling = valueOf(in.ri);
    return storeAddress != null && filling != null;
  }

  private @Nullable CopyLoop describe(Node end) {
    LinearValue source = filling != null ? filling : loadAddress;
    if (exitTest == null
        || storeAddress == null
        || source == null
        || ((reads | writes) & (1 << Reg.SP)) != 0) {
      return null;
    }
    int[] steps = new int[Reg.COUNT];
    List<LinearValue> assumptions = findSteps(steps);
    int stride = storeAddress.change(steps);
    int closing = exitTest.change(steps);
    if (assumptions == null
        || Math.abs(stride) != size
        || source.change(steps) != (filling != null ? 0 : stride)
        || Integer.bitCount(Math.abs(closing)) != 1) {
      return null;
    }
    return new CopyLoop(
        end,
        new LinearValue(0).plus(exitTest, -Integer.signum(closing)),
        Integer.numberOfTrailingZeros(closing),
        storeAddress,
        source,
        filling != null,
        stride,
        steps,
        assumptions,
        cost,
        Budget.of(worstCycles + mostUnchecked, 0));
  }

  /**
   * A register that carries a value from one iteration to the next must be a counter, or be
   * computed from counters, as GCC does in delay slots. Returns the conditions under which that
   * holds, or null if some register is neither.
   */
  private @Nullable List<LinearValue> findSteps(int[] steps) {
    int derived = 0;
    for (int rest = reads & writes; rest != 0; rest &= rest - 1) {
      int register = Integer.numberOfTrailingZeros(rest);
      LinearValue growth = growthOf(register);
      if (growth != null && growth.registers() == 0) {
        steps[register] = growth.constant;
      } else {
        derived |= 1 << register;
      }
    }
    List<LinearValue> assumptions = new ArrayList<>();
    for (int rest = derived; rest != 0; rest &= rest - 1) {
      int register = Integer.numberOfTrailingZeros(rest);
      LinearValue value = values[register];
      if (value == null || (value.registers() & derived) != 0) {
        return null;
      }
      steps[register] = value.change(steps);
      assumptions.add(value.plus(LinearValue.of(register), -1).plus(-steps[register]));
    }
    return assumptions;
  }

  private @Nullable LinearValue growthOf(int register) {
    return sum(values[register], LinearValue.of(register), -1);
  }

  private void set(int register, @Nullable LinearValue value) {
    values[register] = value;
    loaded &= ~(1 << register);
  }

  private boolean isLoaded(int register) {
    return (loaded & (1 << register)) != 0;
  }

  private @Nullable LinearValue valueOf(int register) {
    return register == Reg.ZERO ? new LinearValue(0) : values[register];
  }

  private @Nullable LinearValue source(Instruction in) {
    return sum(valueOf(in.rj), new LinearValue(in.immediate), 1);
  }

  private @Nullable LinearValue address(Instruction in) {
    return sum(sum(valueOf(in.base), valueOf(in.index), 1), new LinearValue(in.displacement), 1);
  }

  private static @Nullable LinearValue sum(
      @Nullable LinearValue a, @Nullable LinearValue b, int factor) {
    return a == null || b == null ? null : a.plus(b, factor);
  }
}
