package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block's place in a region. A function inlined at two calls has two nodes for each block. */
final class Node {
  /** A way out of a node. */
  static final class Edge {
    final int pc;

    /** How often it was seen to be taken. */
    final int count;

    /** Null if it leaves the region. */
    @Nullable Node target;

    /** Whether the budget is tested on the way. */
    boolean checked;

    Edge(int pc, int count) {
      this.pc = pc;
      this.count = count;
    }
  }

  final Block block;

  /** Roughly how often it runs for each entry to the region, leaving loops aside. */
  final double weight;

  /** For a conditional branch: taken, then not taken. For a computed one: the likeliest first. */
  final List<Edge> edges = new ArrayList<>();

  final List<Node> predecessors = new ArrayList<>();

  /** The nodes that branch back here. */
  final List<Node> loopEnds = new ArrayList<>();

  /** The most cycles from its start to the next test of the budget. */
  int cyclesToCheck;

  /** The registers that may be read from here on, within the region, before being written. */
  int liveSlots;

  /** The loop that it is the head of, if that only copies or fills. */
  @Nullable CopyLoop copyLoop;

  Node(Block block, double weight) {
    this.block = block;
    this.weight = weight;
  }
}
