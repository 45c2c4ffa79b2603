package org.frsim.debug.polling;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.isa.Condition;
import org.jspecify.annotations.Nullable;

/** A branch that reads of unknown registers decided, for as long as it kept going the same way. */
public final class Decision {
  /** What is tested, and where. A function that polls for several things has a check for each. */
  public record Check(int branchPc, int address, int shape) {}

  private final Check check;
  private final Term.Binary test;
  private final Condition condition;
  private final int flags;
  private final List<RegisterRead> reads;
  private @Nullable List<WantedBits> otherWay;

  int repeats;

  /** Repeats with nothing done in between but reading the same register. */
  int idleRepeats;

  long activityAtLastRepeat = -1;
  long lastInstruction;
  long period;
  boolean readsVaried;

  /** The latest read comes first. */
  Decision(
      Check check, Term.Binary test, Condition condition, int flags, List<RegisterRead> reads) {
    this.check = check;
    this.test = test;
    this.condition = condition;
    this.flags = flags;
    this.reads = reads;
  }

  public Check check() {
    return check;
  }

  /** The latest read that the first of its repeats depended on. */
  public RegisterRead read() {
    return reads.get(0);
  }

  public boolean taken() {
    return ((condition.truthTable() >>> flags) & 1) != 0;
  }

  public int repeats() {
    return repeats;
  }

  /** The number of the instruction at which it was last made. */
  public long lastInstruction() {
    return lastInstruction;
  }

  /** The instructions between its last two repeats. */
  public long period() {
    return period;
  }

  /** Whether it compares two reads of one register, as code does with a timer. */
  public boolean comparesTwoReads() {
    return reads.stream().filter(other -> other.address() == read().address()).count() > 1;
  }

  public boolean testsEquality() {
    return condition == Condition.EQ || condition == Condition.NE;
  }

  /** Whether the register had a particular value of several bits that the code looks for. */
  public boolean matchedConstant() {
    if (!testsEquality()
        || (flags & Condition.ZERO) == 0
        || otherWay().isEmpty()
        || comparesTwoReads()) {
      return false;
    }
    int mask = otherWay().get(0).mask();
    int value = otherWay().get(0).read().value() & mask;
    return value != 0 && value != mask;
  }

  /**
   * What the reads would have had to give for it to go the other way. Empty if that is not known.
   */
  public List<WantedBits> otherWay() {
    if (otherWay == null) {
      otherWay = new BranchSolver(test, condition, flags, reads).solve();
    }
    return otherWay;
  }

  /** Such as "0x03000002 for bit 5". */
  public String describe() {
    if (comparesTwoReads()) {
      return Hex.word(read().address()) + " for a change of its value";
    }
    List<String> parts = new ArrayList<>();
    otherWay()
        .forEach(bits -> parts.add(Hex.word(bits.read().address()) + " for " + bits.describe()));
    return parts.isEmpty() ? Hex.word(read().address()) : String.join(" and ", parts);
  }
}
