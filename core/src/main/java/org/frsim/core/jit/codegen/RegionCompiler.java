package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.TARGET;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LCMP;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.jit.plan.CopyLoop;
import org.frsim.core.jit.plan.CopyLoopFinder;
import org.frsim.core.jit.plan.FlowAnalysis;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.plan.Node;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.Budget;
import org.frsim.core.jit.runtime.Region;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * Writes a region's nodes as one method, with each likely path in a straight line. Where paths
 * join, the first one to be written decides which slots are in locals and which are dirty. The
 * others convert to that state, saving a restart point if they have to.
 */
public final class RegionCompiler {
  /** Each generated class is named this, followed by its entry address in hexadecimal. */
  public static final String CLASS_PREFIX = "org.frsim.core.jit.codegen.CompiledRegion_";

  /** HotSpot never compiles a method of 8,000 bytes or more. */
  private static final int MAX_METHOD_BYTES = 7990;

  private static final int FLAG_SLOTS = -1 << Slots.KIND;

  /** A compiled region and the length of its method. */
  public record Compiled(Region region, int bytes) {}

  /**
   * Choices that differ from region to region.
   *
   * @param uncheckedCycles how far the code may run between tests of the budget
   */
  public record Options(int uncheckedCycles, boolean mayGuardStack) {}

  private record Join(Label label, PathState state) {}

  /** A less likely path, to be written once the likely one ends. */
  private record Branch(Label label, PathState state, Kind kind, Node from, Node.Edge edge) {
    enum Kind {
      TAKEN,
      NOT_TAKEN,
      FOLLOW,
      BULK_COPY,
      EXIT
    }
  }

  private final RegionClass regionClass;
  private final Emitter out;
  private final FlagEmitter flags;
  private final StackGuard stack;
  private final Translator translator;
  private final CopyLoopEmitter copyLoops;
  private final Map<Node, Join> joins = new HashMap<>();
  private final Set<Node> placed = new HashSet<>();
  private final Deque<Branch> waiting = new ArrayDeque<>();

  private RegionCompiler(List<Node> nodes, Assumptions assumptions, Options options) {
    int used = FLAG_SLOTS;
    for (Node node : nodes) {
      used |= node.block.reads | node.block.writes;
    }
    regionClass = new RegionClass(nodes.get(0).block.start);
    out = new Emitter(regionClass, assumptions, used);
    flags = new FlagEmitter(out);
    stack = new StackGuard(out, nodes, options.mayGuardStack());
    translator = new Translator(out, flags, stack);
    copyLoops = new CopyLoopEmitter(out);
  }

  /** Returns null if the method would be too long and the region has more than one node. */
  public static @Nullable Compiled compile(
      List<Node> nodes, Assumptions assumptions, Options options) {
    Node entry = nodes.get(0);
    FlowAnalysis.analyse(entry, options.uncheckedCycles());
    for (Node node : nodes) {
      if (!node.loopEnds.isEmpty() && !assumptions.isObserved()) {
        node.copyLoop = CopyLoopFinder.find(node);
      }
    }
    RegionCompiler compiler = new RegionCompiler(nodes, assumptions, options);
    int bytes = compiler.write(entry);
    if (bytes > MAX_METHOD_BYTES && nodes.size() > 1) {
      return null;
    }
    Region region = compiler.regionClass.define();
    region.entry = entry.block.start;
    region.entryBudget = Budget.of(entry.cyclesToCheck, 0);
    return new Compiled(region, bytes);
  }

  /** Loads ASM and the classes that defining a region needs, ahead of the first real region. */
  public static void preload() {
    RegionClass.defineEmpty();
  }

  private int write(Node entry) {
    writePath(entry.predecessors.isEmpty() ? entry : enter(null, entry));
    for (Branch branch = waiting.poll(); branch != null; branch = waiting.poll()) {
      out.state = branch.state();
      out.place(branch.label());
      writePath(
          switch (branch.kind()) {
            case TAKEN -> resolve(branch.from(), branch.edge(), true);
            case NOT_TAKEN -> resolve(branch.from(), branch.edge(), false);
            case FOLLOW -> follow(branch.from(), branch.edge());
            case BULK_COPY -> bulkCopy(branch.from());
            case EXIT -> exit(branch.edge().pc);
          });
    }
    return out.finish();
  }

  /** Each of the methods below returns the node to write next, or null once the path has ended. */
  private void writePath(@Nullable Node first) {
    for (Node node = first; node != null; ) {
      translator.translateBody(node.block);
      node = writeEnd(node);
    }
  }

  private @Nullable Node writeEnd(Node node) {
    GuestInstruction branch = node.block.branch;
    if (branch == null) {
      return follow(node, node.edges.get(0));
    }
    Instruction in = branch.decoded();
    if (in.operation != Operation.BRANCH && in.operation != Operation.CALL) {
      return writeComputed(node, branch);
    }
    if (node.edges.size() == 1) {
      return resolve(node, node.edges.get(0), in.condition != Condition.NO);
    }
    Node.Edge taken = node.edges.get(0);
    Node.Edge notTaken = node.edges.get(1);
    boolean likely = taken.count > notTaken.count;
    Label other = new Label();
    flags.jumpIf(in.condition, likely, other);
    defer(
        other, likely ? Branch.Kind.NOT_TAKEN : Branch.Kind.TAKEN, node, likely ? notTaken : taken);
    return resolve(node, likely ? taken : notTaken, likely);
  }

  private @Nullable Node resolve(Node node, Node.Edge edge, boolean taken) {
    translator.translateBranch(node.block, Objects.requireNonNull(node.block.branch), taken);
    return follow(node, edge);
  }

  private @Nullable Node writeComputed(Node node, GuestInstruction branch) {
    int register = branch.decoded().ri;
    boolean viaRegister = branch.decoded().operation.isBranch();
    if (viaRegister && out.state.isKnown(register)) {
      Node.Edge known = new Node.Edge(out.state.constants[register] & ~1, 0);
      for (Node.Edge edge : node.edges) {
        known = edge.pc == known.pc ? edge : known;
      }
      return resolve(node, known, true);
    }
    if (viaRegister) {
      out.push(register);
      out.op(IAND, ~1);
      out.popTemporary(TARGET);
    }
    translator.translateBranch(node.block, branch, true);
    translator.leaveIfAsked(Emitter.PC_IN_TARGET);
    List<Node.Edge> guesses = new ArrayList<>();
    for (Node.Edge edge : node.edges) {
      if (edge.target != null) {
        guesses.add(edge);
      }
    }
    if (guesses.size() > 1 && out.state.dirty != 0) {
      out.saveRestartPoint(Emitter.PC_IN_TARGET); // Once, rather than on every way out.
    }
    for (Node.Edge edge : guesses) {
      Label guessed = new Label();
      out.pushTemporary(TARGET);
      out.pushInt(edge.pc);
      out.jump(IF_ICMPEQ, guessed);
      defer(guessed, Branch.Kind.FOLLOW, node, edge);
    }
    out.storeState();
    out.pushTemporary(TARGET);
    out.op(IRETURN);
    return null;
  }

  private @Nullable Node follow(Node from, Node.Edge edge) {
    translator.leaveIfAsked(edge.pc);
    Node target = edge.target;
    if (target == null) {
      return exit(edge.pc);
    }
    boolean joins = target.predecessors.size() > 1 || !target.loopEnds.isEmpty();
    if (edge.checked) {
      if (joins) {
        adapt(target);
      }
      Label spent = new Label();
      out.chargeBudget();
      out.pushBudget();
      out.pushLong(Budget.of(target.cyclesToCheck, 0));
      out.op(LCMP);
      out.jump(IFLT, spent);
      defer(spent, Branch.Kind.EXIT, from, edge);
    }
    return joins ? enter(from, target) : target;
  }

  private @Nullable Node enter(@Nullable Node from, Node join) {
    CopyLoop loop = join.copyLoop;
    if (loop != null && from != loop.end()) {
      adapt(join); // Done first, because it may bail out, which is not allowed after a bulk copy.
      Label bulkCopy = new Label();
      copyLoops.jumpIfLong(loop, bulkCopy);
      defer(bulkCopy, Branch.Kind.BULK_COPY, join, new Node.Edge(join.block.start, 0));
    }
    return join(join);
  }

  private @Nullable Node bulkCopy(Node head) {
    copyLoops.skipIterations(Objects.requireNonNull(head.copyLoop));
    return join(head);
  }

  private @Nullable Node exit(int pc) {
    out.storeState();
    out.pushInt(pc);
    out.op(IRETURN);
    return null;
  }

  private @Nullable Node join(Node node) {
    boolean first = !placed.contains(node);
    Join join = adapt(node);
    if (!first) {
      out.jump(GOTO, join.label());
      return null;
    }
    placed.add(node);
    out.state = join.state().copy();
    out.place(join.label());
    return node;
  }

  /** Brings the present path into the state that the join expects. */
  private Join adapt(Node node) {
    Join join = joins.get(node);
    if (join == null) {
      join =
          new Join(new Label(), node.loopEnds.isEmpty() ? stateForJoin(node) : stateForLoop(node));
      joins.put(node, join);
    }
    PathState expected = join.state();
    PathState state = out.state;
    stack.adaptTo(expected, node.block.start);
    out.chargeBudget();
    if ((state.dirty & ~expected.dirty) != 0
        || state.effects.compareTo(expected.effects) > 0
        || !state.uncounted.isEmpty()) {
      out.saveRestartPoint(node.block.start);
    }
    out.bringToLocals(expected.inLocal);
    return join;
  }

  private PathState stateForJoin(Node node) {
    PathState now = out.state;
    PathState state = new PathState();
    if (now.effects != PathState.Effects.UNREPEATABLE
        && now.uncounted.isEmpty()
        && now.untimed.isEmpty()) {
      state.dirty = now.dirty;
      state.effects = now.effects;
    }
    state.inLocal = state.dirty | (now.inLocal & node.liveSlots);
    stack.requireAtJoin(state, false);
    return state;
  }

  /**
   * A loop that stores nothing needs no restart point, so its registers can stay in locals
   * throughout.
   */
  private PathState stateForLoop(Node head) {
    int reads = 0;
    int writes = 0;
    boolean usesStack = false;
    boolean needsRestartPoints = out.assumptions.isObserved();
    for (Node node : FlowAnalysis.loopOf(head)) {
      reads |= node.block.reads;
      writes |= node.block.writes;
      needsRestartPoints |= node.block.storesOrIsSlow;
      usesStack |= node.block.stackLoads + node.block.stackStores > 0;
    }
    PathState state = new PathState();
    stack.requireAtJoin(state, usesStack);
    if (!needsRestartPoints) {
      state.dirty = writes;
      state.effects = PathState.Effects.LOADED;
    }
    state.inLocal =
        state.dirty | ((needsRestartPoints ? head.block.reads : reads) & head.liveSlots);
    return state;
  }

  private void defer(Label label, Branch.Kind kind, Node from, Node.Edge edge) {
    Branch branch = new Branch(label, out.state.copy(), kind, from, edge);
    if (edge.target == null || kind == Branch.Kind.EXIT) {
      waiting.addLast(branch);
    } else {
      waiting.addFirst(branch);
    }
  }
}
