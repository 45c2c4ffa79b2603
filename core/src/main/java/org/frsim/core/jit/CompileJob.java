package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.frsim.core.Hex;
import org.frsim.core.jit.codegen.RegionCompiler;
import org.frsim.core.jit.plan.Block;
import org.frsim.core.jit.plan.BlockProfile;
import org.frsim.core.jit.plan.FastRange;
import org.frsim.core.jit.plan.Node;
import org.frsim.core.jit.plan.Planner;
import org.frsim.core.jit.runtime.Assumptions;
import org.jspecify.annotations.Nullable;

/** One region, from planning until it is dropped. Only {@link #run} is called on another thread. */
final class CompileJob implements Runnable {
  final BlockProfile entry;
  final Planner.Limits limits;
  final List<Block> blocks = new ArrayList<>();

  /** How many instructions it covers. */
  final int size;

  /** Its code has changed or it has been replaced, so it must not run. */
  boolean dropped;

  /** Null before it is compiled, and afterwards if the method came out too long. */
  RegionCompiler.@Nullable Compiled compiled;

  private final Assumptions assumptions;
  private final RegionCompiler.Options options;
  private final Queue<CompileJob> finished;
  private List<Node> nodes;
  private @Nullable Throwable failure;

  CompileJob(
      BlockProfile entry,
      Planner.Limits limits,
      List<Node> nodes,
      Assumptions assumptions,
      RegionCompiler.Options options,
      Queue<CompileJob> finished) {
    this.options = options;
    this.entry = entry;
    this.limits = limits;
    this.nodes = nodes;
    this.assumptions = assumptions;
    this.finished = finished;
    int size = 0;
    for (Node node : nodes) {
      blocks.add(node.block);
      size += node.block.size;
    }
    this.size = size;
  }

  boolean assumes(FastRange range) {
    for (Block block : blocks) {
      if (block.ranges.contains(range)) {
        return true;
      }
    }
    return false;
  }

  /** Compiles the plan, and queues the job as finished whatever happens. */
  @Override
  public void run() {
    try {
      compiled = RegionCompiler.compile(nodes, assumptions, options);
    } catch (RuntimeException | LinkageError e) {
      failure = e;
    } finally {
      nodes = List.of();
      finished.add(this);
    }
  }

  /**
   * Raises a failure of the compiler on the board's thread, so that falling back to the interpreter
   * does not hide it.
   */
  void rethrowFailure() {
    if (failure != null) {
      throw new IllegalStateException(
          "the JIT failed on the code at " + Hex.word(entry.pc), failure);
    }
  }
}
