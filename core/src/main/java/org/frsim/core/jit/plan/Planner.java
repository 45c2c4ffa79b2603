package org.frsim.core.jit.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Operation;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the blocks of a region. Starting at the entry, it adds the likeliest block that has been
 * seen to run, until the region is full. It inlines small functions, and predicts computed jumps
 * from the profile.
 */
public final class Planner {
  /**
   * Bounds on the size of a region.
   *
   * @param size the most instructions
   * @param inlineSize the most instructions of a function that is inlined
   * @param rarest the lowest frequency, relative to the entry's, at which a block is included
   */
  public record Limits(int size, int inlineSize, double rarest) {
    public Limits shrunk() {
      return new Limits(size * 2 / 3, inlineSize, rarest);
    }
  }

  /** An existing region up to this size is copied in, which is quicker than dispatching to it. */
  private static final int TINY_REGION = 30;

  private static final int MAX_GUESSES = 6;
  private static final int MAX_CALL_DEPTH = 4;
  private static final double RAREST_GUESS = 0.05;
  private static final double RAREST_RETURN = 0.3;

  /**
   * The top level of the region, or one inlined call. A function's counts cover all its callers, so
   * {@code scale} converts them to this call's share.
   */
  private static final class Context {
    final @Nullable Context caller;
    final int returnAddress;
    final int depth;
    final double callWeight;
    final double scale;
    final Map<Integer, Node> nodes = new HashMap<>();

    Context(@Nullable Context caller, int returnAddress, double callWeight, double scale) {
      this.caller = caller;
      this.returnAddress = returnAddress;
      this.depth = caller == null ? 0 : caller.depth + 1;
      this.callWeight = callWeight;
      this.scale = scale;
    }
  }

  /** An edge that the region may still follow. {@code profiled} is the profile of its target. */
  private static final class Candidate implements Comparable<Candidate> {
    final Node from;
    final Node.Edge edge;
    final Context context;
    final double weight;
    final @Nullable BlockProfile profiled;

    Candidate(
        Node from,
        Node.Edge edge,
        Context context,
        double weight,
        @Nullable BlockProfile profiled) {
      this.from = from;
      this.edge = edge;
      this.context = context;
      this.weight = weight;
      this.profiled = profiled;
    }

    @Override
    public int compareTo(Candidate other) {
      return Double.compare(other.weight, weight);
    }
  }

  private final BlockReader reader;
  private final Profile profile;
  private final Limits limits;
  private final List<Node> nodes = new ArrayList<>();
  private final PriorityQueue<Candidate> candidates = new PriorityQueue<>();
  private int size;

  private Planner(BlockReader reader, Profile profile, Limits limits) {
    this.reader = reader;
    this.profile = profile;
    this.limits = limits;
  }

  /** The region's nodes, the entry first. */
  public static List<Node> plan(
      BlockProfile entry, BlockReader reader, Profile profile, Limits limits) {
    Planner planner = new Planner(reader, profile, limits);
    planner.grow(entry);
    return planner.nodes;
  }

  private void grow(BlockProfile entry) {
    Context top = new Context(null, Block.UNKNOWN_TARGET, 1, 1.0 / Math.max(1, entry.executions()));
    add(reader.at(entry.pc), top, 1, entry);
    List<Candidate> unlinked = new ArrayList<>();
    for (Candidate next = candidates.poll(); next != null; next = candidates.poll()) {
      if (!link(next)) {
        if (accepts(next)) {
          add(reader.at(next.edge.pc), next.context, next.weight, next.profiled);
        }
        unlinked.add(next);
      }
    }
    // An edge that was too rare to add its target can still link to it, if another edge added it.
    for (Candidate candidate : unlinked) {
      link(candidate);
    }
  }

  private static boolean link(Candidate candidate) {
    Node target = candidate.context.nodes.get(candidate.edge.pc);
    if (target != null) {
      candidate.edge.target = target;
      target.predecessors.add(candidate.from);
    }
    return target != null;
  }

  private boolean accepts(Candidate candidate) {
    BlockProfile profiled = candidate.profiled;
    if (profiled == null || candidate.weight < limits.rarest()) {
      return false;
    }
    boolean entersRegion = profiled.pc == candidate.edge.pc && profiled.regionSize > TINY_REGION;
    if (entersRegion && candidate.context.depth == 0) {
      return false;
    }
    Block block = reader.at(candidate.edge.pc);
    return !block.isEmpty() && size + cost(block) <= limits.size();
  }

  private void add(Block block, Context context, double weight, @Nullable BlockProfile profiled) {
    Node node = new Node(block, weight);
    nodes.add(node);
    context.nodes.put(block.start, node);
    size += cost(block);
    GuestInstruction branch = block.branch;
    if (branch == null) {
      // The block was cut short. The interpreter profiled it and the next one as a single block.
      Node.Edge edge = new Node.Edge(block.end, 1);
      node.edges.add(edge);
      candidates.add(new Candidate(node, edge, context, weight, profiled));
    } else if (branch.decoded().operation == Operation.BRANCH) {
      addConditional(node, branch.decoded().condition, context, weight, profiled);
    } else if (block.isReturn() && context.caller != null) {
      follow(node, context.returnAddress, 1, context.caller, context.callWeight);
    } else if (block.target != Block.UNKNOWN_TARGET) {
      jumpOrCall(node, block.target, 1, context, weight);
    } else if (profiled != null) {
      addGuesses(node, context, weight, profiled);
    }
  }

  private void addConditional(
      Node node,
      Condition condition,
      Context context,
      double weight,
      @Nullable BlockProfile profiled) {
    Block block = node.block;
    if (condition == Condition.RA || condition == Condition.NO) {
      follow(node, condition == Condition.RA ? block.target : block.end, 1, context, weight);
      return;
    }
    for (int pc : new int[] {block.target, block.end}) {
      int count = profiled == null ? 0 : profiled.countOf(pc);
      follow(node, pc, count, context, weightOf(count, profiled, context, weight));
    }
  }

  private void addGuesses(Node node, Context context, double weight, BlockProfile profiled) {
    double rarest = profiled.executions() * (node.block.isReturn() ? RAREST_RETURN : RAREST_GUESS);
    Set<Integer> guessed = new HashSet<>();
    while (guessed.size() < MAX_GUESSES) {
      int best = 0;
      int bestCount = 0;
      for (int i = 0; i < profiled.successorCount(); i++) {
        int count = profiled.countOf(profiled.successor(i));
        if (count > bestCount && count >= rarest && !guessed.contains(profiled.successor(i))) {
          best = profiled.successor(i);
          bestCount = count;
        }
      }
      if (bestCount == 0) {
        return;
      }
      guessed.add(best);
      jumpOrCall(node, best, bestCount, context, weight * bestCount / profiled.executions());
    }
  }

  /**
   * Combines branch probability with execution count: probability underrates loop exits, and counts
   * can be out of date.
   */
  private static double weightOf(
      int count, @Nullable BlockProfile profiled, Context context, double weight) {
    return count == 0 || profiled == null
        ? 0
        : Math.max(weight * count / profiled.executions(), Math.min(weight, count * context.scale));
  }

  private void jumpOrCall(Node node, int pc, int count, Context context, double weight) {
    if (!node.block.isCall()) {
      follow(node, pc, count, context, weight);
      return;
    }
    BlockProfile callee = profile.find(pc);
    if (callee != null
        && !callee.isSelfModifying()
        && context.depth < MAX_CALL_DEPTH
        && isSmallFunction(pc)) {
      follow(
          node,
          pc,
          count,
          new Context(context, node.block.end, weight, weight / Math.max(1, callee.executions())),
          weight);
    } else {
      node.edges.add(new Node.Edge(pc, count));
    }
  }

  private void follow(Node node, int pc, int count, Context context, double weight) {
    Node.Edge edge = new Node.Edge(pc, count);
    node.edges.add(edge);
    candidates.add(new Candidate(node, edge, context, weight, profile.find(pc)));
  }

  /** Whether the code that usually runs from here to the return, callees included, is small. */
  private boolean isSmallFunction(int start) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> waiting = new ArrayDeque<>();
    waiting.add(start);
    int total = 0;
    while (!waiting.isEmpty() && total <= limits.inlineSize()) {
      int pc = waiting.poll();
      BlockProfile profiled = profile.find(pc);
      if (profiled != null && seen.add(pc)) {
        Block block = reader.at(pc);
        total += block.size;
        for (int i = 0; i < profiled.successorCount() && !block.isReturn(); i++) {
          if (profiled.countOf(profiled.successor(i)) >= profiled.executions() * RAREST_GUESS) {
            waiting.add(profiled.successor(i));
          }
        }
        if (block.isCall()) {
          waiting.add(block.end);
        }
      }
    }
    return total <= limits.inlineSize();
  }

  /** A block's exits take about as much bytecode as a few instructions. */
  private static int cost(Block block) {
    return block.size + 3;
  }
}
