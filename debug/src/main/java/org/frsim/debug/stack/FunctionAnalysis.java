package org.frsim.debug.stack;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/** The facts at each instruction of a function, in terms of the registers at its entry. */
final class FunctionAnalysis implements Flow.Visitor {
  private static final int MAX_STEPS = 400_000;
  private static final int MAX_BYTES = 128 << 10;

  private final int start;
  private final int size;
  private final TreeMap<Integer, Facts> factsAtOffset = new TreeMap<>();
  private final Map<Integer, Facts> factsAtSlot = new HashMap<>();
  private final TreeSet<Integer> pending = new TreeSet<>();
  private @Nullable Facts atTableJump;
  private boolean hasRet;
  private boolean hasReti;
  private boolean sharesFrame;

  FunctionAnalysis(Bus bus, int start, int size) {
    this.start = start;
    this.size = size < 0 || size > MAX_BYTES ? MAX_BYTES : size;
    goesTo(start, Facts.atEntry());
    int swept = 0;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      Integer offset = pending.pollFirst();
      if (offset != null) {
        Flow.follow(bus, start + offset, Objects.requireNonNull(factsAtOffset.get(offset)), this);
      } else if (atTableJump == null || swept >= this.size) {
        break;
      } else if (at(start + swept) != null) {
        swept += Flow.at(bus, start + swept).length;
      } else {
        // Code that no branch reaches is taken to be a case of the table.
        goesTo(start + swept, atTableJump.copy());
      }
    }
  }

  /** Null where no path from the entry leads. */
  @Nullable Facts at(int address) {
    return factsAtSlot.getOrDefault(address, factsAtOffset.get(address - start));
  }

  /**
   * Whether it pops what was pushed before its entry, as the shared tail of interrupt stubs does.
   */
  boolean sharesFrame() {
    return sharesFrame;
  }

  int instructions() {
    return factsAtOffset.size();
  }

  boolean hasRet() {
    return hasRet;
  }

  boolean hasReti() {
    return hasReti;
  }

  @Override
  public void goesTo(int address, Facts facts) {
    int offset = address - start;
    // The very end counts too: a last call that never returns has its return address there.
    if (offset >= 0 && offset <= size) {
      Facts before = factsAtOffset.putIfAbsent(offset, facts);
      if ((before == null || before.meet(facts)) && offset < size) {
        pending.add(offset);
      }
    }
  }

  @Override
  public void returns(boolean fromHandler, long target, Facts facts) {
    hasRet |= !fromHandler;
    hasReti |= fromHandler;
    long stack = facts.get(Reg.SP);
    sharesFrame |= Facts.baseOf(stack) == Reg.SP && (int) stack != 0 && fromHandler;
  }

  @Override
  public void atDelaySlot(int address, Facts facts) {
    factsAtSlot.put(address, facts);
  }

  @Override
  public void jumpsAnywhere(Facts facts) {
    if (atTableJump == null) {
      atTableJump = facts;
    } else {
      atTableJump.meet(facts);
    }
  }
}
