package org.frsim.core.jit;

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
 * Chooses a region: from one entry, the blocks seen to run, likeliest first, until it is full. It
 * follows calls into small functions and back, and guesses computed jumps from the profile.
 */
final class Planner {
  /**
   * How far a region reaches.
   *
   * @param size the most instructions
   * @param inlineSize the most instructions of a function that it follows a call into
   * @param rarest the least frequency, as a share of the entry's, of a block that it takes
   */
  record Reach(int size, int inlineSize, double rarest) {
    Reach shrunk() {
      return new Reach(size * 2 / 3, inlineSize, rarest);
    }
  }

  /** Another region this small is taken in, which is quicker than going to it. */
  private static final int TINY_REGION = 30;

  private static final int MAX_GUESSES = 6;
  private static final int MAX_CALL_DEPTH = 4;
  private static final double RAREST_GUESS = 0.05;
  private static final double RAREST_RETURN = 0.3;

  /** An inlined call, or the region's own level. Counts within it are scaled to the call's. */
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

  /** An edge that the region may yet follow; {@code site} has the profile of the block there. */
  private static final class Candidate implements Comparable<Candidate> {
    final Node from;
    final Node.Edge edge;
    final Context context;
    final double weight;
    final @Nullable Site site;

    Candidate(Node from, Node.Edge edge, Context context, double weight, @Nullable Site site) {
      this.from = from;
      this.edge = edge;
      this.context = context;
      this.weight = weight;
      this.site = site;
    }

    @Override
    public int compareTo(Candidate other) {
      return Double.compare(other.weight, weight);
    }
  }

  private final BlockReader reader;
  private final Profile profile;
  private final Reach reach;
  private final List<Node> nodes = new ArrayList<>();
  private final PriorityQueue<Candidate> candidates = new PriorityQueue<>();
  private int size;

  private Planner(BlockReader reader, Profile profile, Reach reach) {
    this.reader = reader;
    this.profile = profile;
    this.reach = reach;
  }

  /** The region's nodes, the entry first. */
  static List<Node> plan(Site entry, BlockReader reader, Profile profile, Reach reach) {
    Planner planner = new Planner(reader, profile, reach);
    planner.grow(entry);
    return planner.nodes;
  }

  private void grow(Site entry) {
    Context top = new Context(null, Block.UNKNOWN_TARGET, 1, 1.0 / Math.max(1, entry.departures()));
    add(reader.at(entry.pc), top, 1, entry);
    List<Candidate> refused = new ArrayList<>();
    for (Candidate next = candidates.poll(); next != null; next = candidates.poll()) {
      if (!link(next)) {
        if (accepts(next)) {
          add(reader.at(next.edge.pc), next.context, next.weight, next.site);
        }
        refused.add(next);
      }
    }
    // An edge too rare to bring its block in can still use it if another edge did.
    for (Candidate candidate : refused) {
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
    Site site = candidate.site;
    if (site == null || candidate.weight < reach.rarest()) {
      return false;
    }
    boolean entersRegion =
        site.job != null && site.pc == candidate.edge.pc && site.job.size > TINY_REGION;
    if (entersRegion && candidate.context.depth == 0) {
      return false;
    }
    Block block = reader.at(candidate.edge.pc);
    return !block.isEmpty() && size + cost(block) <= reach.size();
  }

  private void add(Block block, Context context, double weight, @Nullable Site site) {
    Node node = new Node(block, weight);
    nodes.add(node);
    context.nodes.put(block.start, node);
    size += cost(block);
    Step branch = block.branch;
    if (branch == null) {
      // The interpreter's block goes on past here, so the next one shares this one's profile.
      Node.Edge edge = new Node.Edge(block.end, 1);
      node.edges.add(edge);
      candidates.add(new Candidate(node, edge, context, weight, site));
    } else if (branch.in().operation == Operation.BRANCH) {
      addConditional(node, branch.in().condition, context, weight, site);
    } else if (block.isReturn() && context.caller != null) {
      follow(node, context.returnAddress, 1, context.caller, context.callWeight);
    } else if (block.target != Block.UNKNOWN_TARGET) {
      jumpOrCall(node, block.target, 1, context, weight);
    } else if (site != null) {
      addGuesses(node, context, weight, site);
    }
  }

  private void addConditional(
      Node node, Condition condition, Context context, double weight, @Nullable Site site) {
    Block block = node.block;
    if (condition == Condition.RA || condition == Condition.NO) {
      follow(node, condition == Condition.RA ? block.target : block.end, 1, context, weight);
      return;
    }
    for (int pc : new int[] {block.target, block.end}) {
      int count = site == null ? 0 : site.countOf(pc);
      follow(node, pc, count, context, weightOf(count, site, context, weight));
    }
  }

  private void addGuesses(Node node, Context context, double weight, Site site) {
    double rarest = site.departures() * (node.block.isReturn() ? RAREST_RETURN : RAREST_GUESS);
    Set<Integer> guessed = new HashSet<>();
    while (guessed.size() < MAX_GUESSES) {
      int best = 0;
      int bestCount = 0;
      for (int i = 0; i < site.successorCount(); i++) {
        int count = site.countOf(site.successor(i));
        if (count > bestCount && count >= rarest && !guessed.contains(site.successor(i))) {
          best = site.successor(i);
          bestCount = count;
        }
      }
      if (bestCount == 0) {
        return;
      }
      guessed.add(best);
      jumpOrCall(node, best, bestCount, context, weight * bestCount / site.departures());
    }
  }

  /** Shares alone would make whatever follows a loop look rare, and counts alone go stale. */
  private static double weightOf(int count, @Nullable Site site, Context context, double weight) {
    return count == 0 || site == null
        ? 0
        : Math.max(weight * count / site.departures(), Math.min(weight, count * context.scale));
  }

  private void jumpOrCall(Node node, int pc, int count, Context context, double weight) {
    if (!node.block.isCall()) {
      follow(node, pc, count, context, weight);
      return;
    }
    Site callee = profile.find(pc);
    if (callee != null
        && !callee.isRestless()
        && context.depth < MAX_CALL_DEPTH
        && isSmallFunction(pc)) {
      follow(
          node,
          pc,
          count,
          new Context(context, node.block.end, weight, weight / Math.max(1, callee.departures())),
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
    while (!waiting.isEmpty() && total <= reach.inlineSize()) {
      int pc = waiting.poll();
      Site site = profile.find(pc);
      if (site != null && seen.add(pc)) {
        Block block = reader.at(pc);
        total += block.size;
        for (int i = 0; i < site.successorCount() && !block.isReturn(); i++) {
          if (site.countOf(site.successor(i)) >= site.departures() * RAREST_GUESS) {
            waiting.add(site.successor(i));
          }
        }
        if (block.isCall()) {
          waiting.add(block.end);
        }
      }
    }
    return total <= reach.inlineSize();
  }

  /** A block's exits take about as much bytecode as a few instructions. */
  private static int cost(Block block) {
    return block.size + 3;
  }
}
