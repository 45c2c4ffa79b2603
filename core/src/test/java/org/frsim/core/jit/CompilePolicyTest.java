package org.frsim.core.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.jit.codegen.RegionCompiler;
import org.frsim.core.jit.plan.BlockProfile;
import org.frsim.core.jit.plan.BlockReader;
import org.frsim.core.jit.plan.Node;
import org.frsim.core.jit.plan.Planner;
import org.frsim.core.jit.plan.Profile;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.JitState;
import org.junit.jupiter.api.Test;

/** What gets compiled and kept, which no result shows but the host's time and memory do. */
class CompilePolicyTest {
  private static final int THRESHOLD = 100;
  private static final Planner.Limits LIMITS = new Planner.Limits(100, 50, 0.01);

  private final TestBoard board =
      new TestBoard(EngineKind.INTERPRETER)
          .load("caller: call callee; back: bra caller; callee: addn 1,r4; ret");
  private final Bus bus = board.machine.bus();
  private final Profile profile = new Profile(THRESHOLD);
  private final BlockProfile caller = profile.at(board.address("caller"));
  private final BlockProfile callee = caller.recordSuccessor(board.address("callee"), profile);

  @Test
  void aRegionLeavesOutAFunctionThatKeepsChanging() {
    callee.rewritten(THRESHOLD);
    assertThat(plan(caller)).anyMatch(node -> node.block.start == callee.pc);
    callee.rewritten(THRESHOLD);
    callee.rewritten(THRESHOLD);
    assertThat(plan(caller)).noneMatch(node -> node.block.start == callee.pc);
  }

  @Test
  void beingCoveredByARegionDoesNotShortenTheWaitOfRewrittenCode() {
    for (int i = 0; i < 5; i++) {
      callee.rewritten(THRESHOLD);
    }
    callee.suspend();
    callee.resume(THRESHOLD);
    assertThat(callee.countdown).isEqualTo(32 * THRESHOLD);
  }

  @Test
  void theCacheIsEmptiedOnceItHoldsTooMuchBytecode() {
    RegionCache cache =
        new RegionCache(bus, new JitState(board.cpu, bus, board.exceptions()), profile);
    install(cache, caller, RegionCache.MAX_BYTES - 1);
    install(cache, callee, 1);
    assertThat(caller.region).isNotNull();
    cache.prepare(null, null);
    assertThat(caller.region).isNull();
    assertThat(callee.region).isNull();

    install(cache, caller, RegionCache.MAX_BYTES - 1);
    cache.prepare(null, null);
    assertThat(caller.region).isNotNull();
  }

  private List<Node> plan(BlockProfile entry) {
    BlockReader reader =
        new BlockReader(
            CpuModel.STANDARD, board.exceptions(), bus, board.machine.probes(), profile, 0);
    return Planner.plan(entry, reader, profile, LIMITS);
  }

  private void install(RegionCache cache, BlockProfile entry, int claimedBytes) {
    Assumptions assumptions = cache.prepare(null, null);
    RegionCompiler.Options options = new RegionCompiler.Options(100, true);
    CompileJob job =
        new CompileJob(entry, LIMITS, plan(entry), assumptions, options, new ArrayDeque<>());
    cache.add(job);
    job.run();
    job.compiled = new RegionCompiler.Compiled(job.compiled.region(), claimedBytes);
    cache.install(job, job.compiled);
  }
}
