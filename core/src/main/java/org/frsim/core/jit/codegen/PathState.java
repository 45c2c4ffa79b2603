package org.frsim.core.jit.codegen;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.Slots;
import org.jspecify.annotations.Nullable;

/**
 * What the compiler knows at one point on one path through a region. Masks are of {@link Slots}.
 */
final class PathState {
  /** What has happened to memory since the JIT state's restart point. */
  enum Effects {
    /** Nothing, or only stores, which can safely be repeated. */
    NONE,
    LOADED,
    /**
     * A store after a load, or a call with side effects: nothing may throw until a restart point.
     */
    UNREPEATABLE
  }

  static final int UNKNOWN = -1;

  /** Slots whose value is in {@link #constants}. */
  int known = 1 << Reg.ZERO;

  /** Slots whose value is the local of the slot in {@link #bases} plus their constant. */
  int sums;

  final int[] constants = new int[Slots.COUNT];
  final byte[] bases = new byte[Slots.COUNT];

  /** Slots whose JVM local is up to date. */
  int inLocal;

  /** Slots that may differ from the JIT state. Each is known, a sum, or in its local. */
  int dirty;

  /** The bits of the {@code LazyFlags} kind that are known, and their values. */
  int kindMask;

  int kindBits;
  Effects effects = Effects.NONE;

  /** The cost of the instructions that have not yet been subtracted from the budget's local. */
  long pendingCost;

  /** The offsets from R15 that the {@link StackGuard} covers; none if the two are equal. */
  int stackBelow;

  int stackAbove;

  /** How far R15 has moved since its index was worked out. */
  int stackShift;

  /** The {@link RangeGuard}'s checks that still hold, the oldest first. */
  final List<RangeGuard.Check> checks = new ArrayList<>(0);

  /** What the {@link RangeGuard} found for the access that has been prepared. */
  RangeGuard.@Nullable Index preparedIndex;

  /** A slow access was made, so {@code JitState.attention} must be looked at before going on. */
  boolean mayLeave;

  /** The mode has changed, so an interrupt may be due before the next instruction. */
  boolean mayInterrupt;

  /**
   * The S flag may have changed, as the {@code INDEX} local says, with the stacks not yet swapped.
   */
  boolean swapPending;

  /** The S flag at its place in PS, or {@link #UNKNOWN}. */
  int stackFlag = UNKNOWN;

  /** For coverage: the instructions since the last restart point, and the branches taken. */
  final List<Integer> uncounted = new ArrayList<>();

  final List<Integer> uncountedTaken = new ArrayList<>();

  /**
   * The instructions not yet reported to the timing model, and how many data addresses are recorded
   * for them.
   */
  final List<Timing.Executed> untimed = new ArrayList<>();

  int untimedAccesses;

  PathState copy() {
    PathState copy = new PathState();
    copy.known = known;
    System.arraycopy(constants, 0, copy.constants, 0, Slots.COUNT);
    copy.sums = sums;
    System.arraycopy(bases, 0, copy.bases, 0, Slots.COUNT);
    copy.inLocal = inLocal;
    copy.dirty = dirty;
    copy.kindMask = kindMask;
    copy.kindBits = kindBits;
    copy.effects = effects;
    copy.pendingCost = pendingCost;
    copy.stackBelow = stackBelow;
    copy.stackAbove = stackAbove;
    copy.stackShift = stackShift;
    copy.checks.addAll(checks);
    copy.preparedIndex = preparedIndex;
    copy.mayLeave = mayLeave;
    copy.stackFlag = stackFlag;
    copy.uncounted.addAll(uncounted);
    copy.uncountedTaken.addAll(uncountedTaken);
    copy.untimed.addAll(untimed);
    copy.untimedAccesses = untimedAccesses;
    return copy;
  }

  boolean isKnown(int slot) {
    return (known & (1 << slot)) != 0;
  }

  boolean isSum(int slot) {
    return (sums & (1 << slot)) != 0;
  }

  /** The slot whose local this slot's value is based on; {@link Reg#ZERO} for a constant. */
  int base(int slot) {
    return isSum(slot) ? bases[slot] : isKnown(slot) ? Reg.ZERO : slot;
  }

  /** How far the value is from its {@link #base}. */
  int offset(int slot) {
    return isSum(slot) || isKnown(slot) ? constants[slot] : 0;
  }

  /** Whether the difference of two slots' values is that of their offsets. */
  boolean shareBase(int slot, int other) {
    return slot == other || (base(slot) == base(other) && isAvailable(slot) && isAvailable(other));
  }

  /** Forgets what is known of these slots, so that they are next read from the JIT state. */
  void forget(int slots) {
    known &= ~slots;
    sums &= ~slots;
    inLocal &= ~slots;
  }

  /** The slot's local is about to change. */
  void dropChecksOn(int slot) {
    for (int i = checks.size() - 1; i >= 0; i--) {
      if (checks.get(i).base() == slot) {
        checks.remove(i);
      }
    }
  }

  private boolean isAvailable(int slot) {
    return ((known | sums | inLocal) & (1 << slot)) != 0;
  }

  /** Whether the bits of the flags' kind under the mask are known to be these. */
  boolean kindIs(int mask, int bits) {
    return (kindMask & mask) == mask && (kindBits & mask) == bits;
  }
}
