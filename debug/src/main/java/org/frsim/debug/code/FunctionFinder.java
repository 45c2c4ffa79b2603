package org.frsim.debug.code;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.FunctionAnalysis.Trait;
import org.frsim.images.Program;
import org.frsim.images.Symbol;

/**
 * Finds an image's functions by recursive descent. It trusts symbols, vectors and whatever they
 * call. Then it tries the gaps between functions, prologues and pointers, and keeps those that read
 * as whole functions.
 */
final class FunctionFinder {
  /** With the next, this bounds the time and memory that a huge or hostile image takes. */
  private static final int MAX_STEPS = 8_000_000;

  private static final int MAX_FUNCTIONS = 100_000;

  /** Callees are analysed first, to learn whether they return, down to this depth of calls. */
  private static final int MAX_NESTING = 60;

  private static final int MAX_TABLES = 16;
  private static final int MAX_PADDING = 16;

  /** How many levels of a guessed function's unknown callees are checked too. */
  private static final int CHECKED_CALL_DEPTH = 2;

  /** What is kept of an analysis: the sorted addresses of the instructions, and of jump targets. */
  private static final class Body {
    final int[] instructions;
    final int[] jumpTargets;

    Body(FunctionAnalysis analysis) {
      instructions = sorted(analysis.instructions());
      jumpTargets = sorted(analysis.jumpTargets());
    }

    boolean reaches(int address) {
      return Arrays.binarySearch(instructions, address) >= 0;
    }
  }

  private final ImageMemory memory;
  private final TreeMap<Integer, Evidence> starts = new TreeMap<>(Integer::compareUnsigned);
  private final Map<Integer, Body> bodies = new HashMap<>();
  private final Set<Integer> begun = new HashSet<>();
  private final Set<Integer> neverReturning = new HashSet<>();
  private final Set<Long> tried = new HashSet<>();
  private final Deque<Integer> unexplored = new ArrayDeque<>();
  private final Deque<Integer> pointers = new ArrayDeque<>();
  private final List<VectorTable> tables = new ArrayList<>();

  /** The bytes that belong to instructions, by {@link ImageMemory#indexOf index}. */
  private final BitSet code = new BitSet();

  private final Set<Integer> calleesOutside = new TreeSet<>(Integer::compareUnsigned);

  private long steps;
  private int nesting;

  FunctionFinder(Program program, ImageMemory memory) {
    this.memory = memory;
    for (Symbol symbol : program.symbols().all()) {
      if (symbol.kind() == Symbol.Kind.FUNCTION) {
        addStart(symbol.address(), Evidence.SYMBOL);
      }
    }
    if (!program.isHosted()) {
      VectorTable.findIn(memory).forEach(this::addTable);
    }
    program.images().forEach(image -> image.entry().ifPresent(at -> addStart(at, Evidence.ENTRY)));
    exploreAll();
    // A label may lie inside a function, so it counts only if no function has reached it.
    for (Symbol symbol : program.symbols().all()) {
      if (symbol.kind() == Symbol.Kind.CODE_LABEL) {
        tryCandidate(symbol.address(), Evidence.SYMBOL);
      }
    }
    // The surest guesses come first, as each one claims its bytes.
    memory.regions().forEach(this::tryGaps);
    tryNotedPointers();
    memory.regions().forEach(this::tryPrologues);
    memory.regions().forEach(this::tryGaps);
    memory.regions().forEach(this::tryPointers);
    memory.regions().forEach(this::tryGaps);
    splitAtJumps();
  }

  NavigableMap<Integer, Evidence> starts() {
    return starts;
  }

  List<VectorTable> tables() {
    return tables;
  }

  /** The targets of calls at which the image has no bytes. */
  Set<Integer> calleesOutside() {
    return calleesOutside;
  }

  boolean isComplete() {
    return steps < MAX_STEPS && starts.size() < MAX_FUNCTIONS;
  }

  boolean isCode(int address) {
    int index = memory.indexOf(address);
    return index >= 0 && code.get(index);
  }

  /** The distance from the start to the end of the last instruction before the next function. */
  int sizeOf(int start) {
    Integer next = starts.higherKey(start);
    long room = Integer.toUnsignedLong((next == null ? -1 : next) - start);
    int size = 2;
    Body body = bodies.get(start);
    for (int address : body == null ? new int[0] : body.instructions) {
      if (Integer.toUnsignedLong(address - start) < room) {
        size = Math.max(size, address - start + lengthWithSlot(address));
      }
    }
    return (int) Math.min(size, room);
  }

  private void addTable(VectorTable table) {
    if (tables.contains(table) || tables.size() == MAX_TABLES) {
      return;
    }
    tables.add(table);
    for (int vector = 0; vector < VectorTable.VECTORS; vector++) {
      int handler = table.handler(memory, vector);
      // A table may be shorter than 256 entries, with code before it.
      if (vector != VectorTable.MODE && !isCode(table.entryAddress(vector))) {
        addStart(handler, Evidence.VECTOR);
      }
    }
  }

  private void addStart(int address, Evidence evidence) {
    if (memory.allowsFunctionAt(address) && starts.size() < MAX_FUNCTIONS) {
      Evidence before = starts.get(address);
      starts.put(address, before == null || evidence.compareTo(before) < 0 ? evidence : before);
      if (before == null) {
        unexplored.add(address);
      }
    }
  }

  private void exploreAll() {
    while (!unexplored.isEmpty()) {
      explore(unexplored.remove());
    }
  }

  private void explore(int start) {
    if (isComplete() && nesting < MAX_NESTING && starts.containsKey(start) && begun.add(start)) {
      nesting++;
      keep(analyse(start, true));
      nesting--;
    }
  }

  /** Only the calls of a trusted function count as evidence of more functions. */
  private FunctionAnalysis analyse(int start, boolean trusted) {
    FunctionAnalysis.Neighbours neighbours =
        new FunctionAnalysis.Neighbours() {
          @Override
          public boolean startsFunction(int address) {
            return starts.containsKey(address);
          }

          @Override
          public boolean mayReturn(int callee) {
            return trusted ? follow(callee, Evidence.CALL) : !neverReturning.contains(callee);
          }

          @Override
          public boolean isGuess() {
            return !trusted;
          }
        };
    FunctionAnalysis analysis =
        new FunctionAnalysis(memory, start, FunctionAnalysis.UNKNOWN_SIZE, false, neighbours);
    steps += analysis.steps() + 10;
    return analysis;
  }

  /** Explores a function that another leads to, and says whether it may return. */
  private boolean follow(int callee, Evidence evidence) {
    if (!memory.contains(callee)) {
      calleesOutside.add(callee);
    }
    addStart(callee, evidence);
    explore(callee);
    return !neverReturning.contains(callee);
  }

  private void keep(FunctionAnalysis analysis) {
    Body body = new Body(analysis);
    bodies.put(analysis.start(), body);
    for (int address : body.instructions) {
      int index = memory.indexOf(address);
      code.set(index, index + lengthWithSlot(address));
      noteConstants(address, Objects.requireNonNull(analysis.at(address)));
    }
    boolean returns =
        analysis.has(Trait.RETURNS)
            || analysis.has(Trait.JUMPS_INDIRECTLY)
            || analysis.has(Trait.HAS_RETI);
    for (int callee : analysis.tailCalls()) {
      returns |= follow(callee, Evidence.JUMP);
    }
    if (!returns) {
      neverReturning.add(analysis.start());
    }
  }

  private void noteConstants(int address, AbstractFrameState state) {
    Instruction in = memory.instructionAt(address);
    if (in.operation == Operation.MOVE_LONG) {
      pointers.add(Idioms.longConstant(memory, address));
    } else if (in.operation == Operation.MOVE
        && in.ri == Reg.TBR
        && AbstractValue.isConstant(state.get(in.rj))) {
      VectorTable table = new VectorTable(AbstractValue.offset(state.get(in.rj)));
      if (memory.contains(table.entryAddress(VectorTable.VECTORS / 16))) {
        addTable(table);
      }
    }
  }

  private void tryPrologues(ImageMemory.Region region) {
    for (int offset = region.address() & 1; offset < region.size() && isComplete(); offset += 2) {
      int address = region.address() + offset;

      if (!isCode(address) && Idioms.isPrologue(memory, address) && !mayBeDelaySlot(address)) {
        tryCandidate(address, Evidence.PROLOGUE);
      }
    }
  }

  /** GCC may move a prologue's first push into the delay slot of a branch before it. */
  private boolean mayBeDelaySlot(int address) {
    Instruction before = memory.instructionAt(address - 2);
    return before.isDelayed && !before.isBlank && !isCode(address - 2);
  }

  private void tryPointers(ImageMemory.Region region) {
    for (int offset = -region.address() & 3;
        offset < region.size() - 3 && isComplete();
        offset += 4) {
      int address = region.address() + offset;
      if (!isCode(address)) {
        pointers.add(memory.peek(address, 4));
      }
      tryNotedPointers();
    }
  }

  private void tryNotedPointers() {
    while (!pointers.isEmpty()) {
      int target = pointers.remove();
      if (starts.containsKey(target)) {
        addStart(target, Evidence.POINTER);
      } else {
        tryCandidate(target, Evidence.POINTER);
      }
    }
  }

  /** Tries the first bytes of the region, and those after each stretch of code. */
  private void tryGaps(ImageMemory.Region region) {
    int end = region.firstIndex() + region.size();
    int index = code.nextClearBit(region.firstIndex());
    while (index < end && isComplete()) {
      int gap = region.address() + index - region.firstIndex();
      int address = gap;
      boolean padded = gap != region.address();
      while (padded && address - gap < MAX_PADDING && !isCode(address) && isPadding(address)) {
        address += 2;
      }
      tryCandidate(address, Idioms.isPrologue(memory, address) ? Evidence.PROLOGUE : Evidence.GAP);
      int nextCode = code.nextSetBit(index);
      index = nextCode < 0 ? end : code.nextClearBit(nextCode);
    }
  }

  private boolean isPadding(int address) {
    Instruction in = memory.instructionAt(address);
    return in.isBlank || in.operation == Operation.NOP;
  }

  private void tryCandidate(int address, Evidence evidence) {
    if (isComplete()
        && memory.allowsFunctionAt(address)
        && !memory.isLoadCopy(address)
        && !isCode(address)
        && tried.add((long) address << 1 | (evidence == Evidence.POINTER ? 1 : 0))
        && readsAsFunction(address, evidence, 0)) {
      addStart(address, evidence);
      exploreAll();
    }
  }

  private boolean readsAsFunction(int start, Evidence evidence, int depth) {
    FunctionAnalysis analysis = analyse(start, false);
    // A handler's tail, which pops what a stub has pushed, is believed only if something names it.
    boolean named = evidence != Evidence.GAP && evidence != Evidence.PROLOGUE;
    if (!Plausibility.isWholeFunction(analysis, memory, named)) {
      return false;
    }
    for (int address : analysis.instructions()) {
      if (isCode(address) || isCode(address + lengthWithSlot(address) - 1)) {
        return false;
      }
    }
    for (int callee : Plausibility.nearTargets(analysis, memory)) {
      boolean good =
          callee == start
              || starts.containsKey(callee)
              || depth == CHECKED_CALL_DEPTH
              || (isComplete() && readsAsFunction(callee, Evidence.CALL, depth + 1));
      if (!good) {
        return false;
      }
    }
    return true;
  }

  /** A jump that lands among another function's addresses, but not on its code, is a tail call. */
  private void splitAtJumps() {
    for (int start : List.copyOf(starts.keySet())) {
      Body body = bodies.get(start);
      int[] targets = body == null ? new int[0] : body.jumpTargets;
      for (int target : targets) {
        Integer owner = starts.floorKey(target);
        Body owned = owner == null ? null : bodies.get(owner);
        if ((owned == null || !owned.reaches(target)) && memory.allowsFunctionAt(target)) {
          addStart(target, Evidence.JUMP);
          exploreAll();
        }
      }
    }
  }

  private int lengthWithSlot(int address) {
    Instruction in = memory.instructionAt(address);
    return in.length + (in.isDelayed ? 2 : 0);
  }

  private static int[] sorted(Set<Integer> addresses) {
    return addresses.stream().mapToInt(Integer::intValue).sorted().toArray();
  }
}
