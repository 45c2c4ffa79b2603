package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block in a region's control-flow graph. A function inlined twice has two nodes for each block.
 */
public final class Node {
  /** A way out of a node. */
  public static final class Edge {
    public final int pc;

    /** How often it was seen to be taken. */
    public final int count;

    /** Null if it leaves the region. */
    public @Nullable Node target;

    /** Whether the budget is tested on the way. */
    public boolean checked;

    public Edge(int pc, int count) {
      this.pc = pc;
      this.count = count;
    }
  }

  public final Block block;

  /** Roughly how often it runs for each entry to the region, counting loops once. */
  public final double weight;

  /** For a conditional branch: taken, then not taken. For a computed jump: the likeliest first. */
  public final List<Edge> edges = new ArrayList<>();

  public final List<Node> predecessors = new ArrayList<>();

  /** The nodes that branch back here. */
  public final List<Node> loopEnds = new ArrayList<>();

  /** The most cycles from its start to the next test of the budget. */
  public int cyclesToCheck;

  /** The registers that may be read from here on, within the region, before being written. */
  public int liveSlots;

  /** The loop that it is the head of, if that only copies or fills. */
  public @Nullable CopyLoop copyLoop;

  public Node(Block block, double weight) {
    this.block = block;
    this.weight = weight;
  }
}
