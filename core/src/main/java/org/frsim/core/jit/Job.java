package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.frsim.core.Hex;
import org.jspecify.annotations.Nullable;

/** A region from its plan until it is dropped. Only {@link #run} runs off the board's thread. */
final class Job implements Runnable {
  final Site site;
  final Planner.Reach reach;
  final List<Block> blocks = new ArrayList<>();

  /** How many instructions it covers. */
  final int size;

  /** Its code has changed or it has been replaced, so it must not run. */
  boolean dropped;

  /** Null before it is compiled, and afterwards if the method came out too long. */
  RegionCompiler.@Nullable Compiled compiled;

  private final Environment environment;
  private final RegionCompiler.Options options;
  private final Queue<Job> finished;
  private List<Node> nodes;
  private @Nullable Throwable failure;

  Job(
      Site site,
      Planner.Reach reach,
      List<Node> nodes,
      Environment environment,
      RegionCompiler.Options options,
      Queue<Job> finished) {
    this.options = options;
    this.site = site;
    this.reach = reach;
    this.nodes = nodes;
    this.environment = environment;
    this.finished = finished;
    int size = 0;
    for (Node node : nodes) {
      blocks.add(node.block);
      size += node.block.size;
    }
    this.size = size;
  }

  /** Compiles the plan, and queues the job as finished whatever happens. */
  @Override
  public void run() {
    try {
      compiled = RegionCompiler.compile(nodes, environment, options);
    } catch (RuntimeException | LinkageError e) {
      failure = e;
    } finally {
      nodes = List.of();
      finished.add(this);
    }
  }

  /** A fault in the JIT is raised on the board's thread, rather than hidden by interpreting on. */
  void rethrowFailure() {
    if (failure != null) {
      throw new IllegalStateException(
          "the JIT failed on the code at " + Hex.word(site.pc), failure);
    }
  }
}
