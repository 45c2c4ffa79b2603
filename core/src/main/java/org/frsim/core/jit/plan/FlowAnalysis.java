package org.frsim.core.jit.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds a region's loops, places its tests of the budget, and works out which registers are live.
 */
public final class FlowAnalysis {
  private final int uncheckedCycles;

  private final Set<Node> visited = new HashSet<>();
  private final Set<Node> onPath = new HashSet<>();
  private final List<Node> postOrder = new ArrayList<>();

  private FlowAnalysis(int uncheckedCycles) {
    this.uncheckedCycles = uncheckedCycles;
  }

  public static void analyse(Node entry, int uncheckedCycles) {
    FlowAnalysis analysis = new FlowAnalysis(uncheckedCycles);
    analysis.visit(entry);
    analysis.findLiveSlots();
  }

  /** The nodes on the way from a loop's head back to it. */
  public static Set<Node> loopOf(Node head) {
    Set<Node> loop = new HashSet<>();
    loop.add(head);
    Deque<Node> waiting = new ArrayDeque<>(head.loopEnds);
    while (!waiting.isEmpty()) {
      Node node = waiting.poll();
      if (loop.add(node)) {
        waiting.addAll(node.predecessors);
      }
    }
    return loop;
  }

  private void visit(Node node) {
    visited.add(node);
    onPath.add(node);
    int own = node.block.worstCycles;
    node.cyclesToCheck = own;
    for (Node.Edge edge : node.edges) {
      Node target = edge.target;
      if (target == null) {
        continue;
      }
      if (onPath.contains(target)) {
        target.loopEnds.add(node);
        edge.checked = true;
        continue;
      }
      if (!visited.contains(target)) {
        visit(target);
      }
      edge.checked = own + target.cyclesToCheck > uncheckedCycles;
      if (!edge.checked) {
        node.cyclesToCheck = Math.max(node.cyclesToCheck, own + target.cyclesToCheck);
      }
    }
    onPath.remove(node);
    postOrder.add(node);
  }

  private void findLiveSlots() {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Node node : postOrder) {
        int after = 0;
        for (Node.Edge edge : node.edges) {
          after |= edge.target == null ? 0 : edge.target.liveSlots;
        }
        int live = node.block.reads | (after & ~node.block.writes);
        changed |= live != node.liveSlots;
        node.liveSlots = live;
      }
    }
  }
}
