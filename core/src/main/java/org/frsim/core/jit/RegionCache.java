package org.frsim.core.jit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.CodeListener;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.cpu.Timing;
import org.frsim.core.jit.codegen.RegionCompiler;
import org.frsim.core.jit.plan.AccessProfile;
import org.frsim.core.jit.plan.Block;
import org.frsim.core.jit.plan.BlockProfile;
import org.frsim.core.jit.plan.FastRange;
import org.frsim.core.jit.plan.Profile;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.JitState;
import org.frsim.core.jit.runtime.Region;
import org.jspecify.annotations.Nullable;

/**
 * The regions that are compiled or queued, indexed by entry for the dispatcher and by page for
 * invalidation.
 */
final class RegionCache implements CodeListener {
  /** When either is exceeded, everything is dropped and what is still hot is compiled again. */
  static final int MAX_REGIONS = 12_000;

  static final int MAX_BYTES = 12 << 20;

  private static final int TABLE_SIZE = 1 << 14;

  /**
   * How often a block must be reached to be compiled again, if it was dropped but has not changed.
   */
  private static final int SHORT_WAIT = 16;

  /**
   * This many stores below the write floor show that the program keeps data at lower addresses than
   * code.
   */
  private static final int MAX_STORES_BELOW_FLOOR = 2000;

  private static final Region NONE =
      new Region() {
        @Override
        public int run(JitState jitState) {
          throw new IllegalStateException("the empty region matches no PC");
        }
      };

  /** A page of addresses that holds compiled code, and the page of guest memory that it maps to. */
  private record CodePage(int memoryPage, Set<CompileJob> jobs) {}

  private final Bus bus;
  private final JitState jitState;
  private final int threshold;
  private final AccessProfile accesses;

  /** A direct-mapped cache by {@link #indexOf}. The dispatcher must check the region's entry. */
  final Region[] table = new Region[TABLE_SIZE];

  private final Map<BlockProfile, CompileJob> jobs = new HashMap<>();
  private final Map<Integer, CodePage> pages = new HashMap<>();
  private @Nullable Assumptions assumptions;
  private int bytes;
  private int storesBelowFloor;

  RegionCache(Bus bus, JitState jitState, Profile profile) {
    this.bus = bus;
    this.jitState = jitState;
    this.threshold = profile.threshold();
    this.accesses = profile.accesses();
    Arrays.fill(table, NONE);
  }

  static int indexOf(int pc) {
    return (pc >>> 1) & (TABLE_SIZE - 1);
  }

  /** Puts the region in the dispatch table, in place of any other with the same index. */
  void promote(Region region) {
    table[indexOf(region.entry)] = region;
  }

  /** What all the regions were compiled for, or null if there are none. */
  @Nullable Assumptions assumptions() {
    return assumptions;
  }

  /** Makes room for one more region, and says what to compile it for. */
  Assumptions prepare(@Nullable Timing timing, @Nullable ExecutionCounts counts) {
    if (jobs.size() >= MAX_REGIONS || bytes >= MAX_BYTES) {
      dropAll();
    }
    if (assumptions == null) {
      PageTables tables = bus.tables();
      jitState.timing = timing;
      assumptions =
          new Assumptions(
              bus.words(),
              tables.read(),
              tables.write(),
              tables.isFlat(),
              tables.isFlat() && storesBelowFloor < MAX_STORES_BELOW_FLOOR,
              timing,
              timing == null ? 0 : timing.worstStall(),
              counts);
    }
    return assumptions;
  }

  void storeWasBelowFloor() {
    if (++storesBelowFloor == MAX_STORES_BELOW_FLOOR) {
      dropAll();
    }
  }

  /** From now on, a change to the job's code drops it. */
  void add(CompileJob job) {
    jobs.put(job.entry, job);
    job.entry.regionSize = job.size;

    for (Block block : job.blocks) {
      markCode(job, block);
    }
    dropUsersOfInvalidRanges();
  }

  void install(CompileJob job, RegionCompiler.Compiled compiled) {
    bytes += compiled.bytes();
    job.entry.region = compiled.region();
    promote(compiled.region());
  }

  void drop(CompileJob job) {
    BlockProfile entry = job.entry;
    job.dropped = true;
    jobs.remove(entry);
    for (Block block : job.blocks) {
      for (int address : new int[] {block.start, block.end - 2}) {
        CodePage page = pages.get(address >>> Bus.PAGE_BITS);
        if (page != null) {
          page.jobs().remove(job);
        }
      }
    }
    if (entry.region != null && job.compiled != null) {
      bytes -= job.compiled.bytes();
      if (table[indexOf(entry.pc)] == entry.region) {
        table[indexOf(entry.pc)] = NONE;
      }
    }
    entry.regionSize = 0;
    entry.region = null;
    entry.countdown = threshold;
    jitState.noteCodeDropped();
  }

  void dropRegionOf(BlockProfile entry) {
    CompileJob job = jobs.get(entry);
    if (job != null) {
      drop(job);
    }
  }

  /** Drops the regions that hold this address. */
  void dropAt(int address) {
    CodePage page = pages.get(address >>> Bus.PAGE_BITS);
    if (page == null) {
      return;
    }
    for (CompileJob job : List.copyOf(page.jobs())) {
      for (Block block : job.blocks) {
        if (Integer.compareUnsigned(address - block.start, block.end - block.start) < 0) {
          drop(job);
          job.entry.countdown = Math.min(threshold, SHORT_WAIT);
          break;
        }
      }
    }
  }

  void dropAll() {
    for (CompileJob job : List.copyOf(jobs.values())) {
      drop(job);
    }
    for (CodePage page : pages.values()) {
      bus.unmarkCode(page.memoryPage());
    }
    pages.clear();
    assumptions = null;
  }

  @Override
  public void codeOverwritten(int wordIndex) {
    int memoryPage = wordIndex / Bus.PAGE_WORDS;
    for (Iterator<CodePage> all = pages.values().iterator(); all.hasNext(); ) {
      CodePage page = all.next();
      if (page.memoryPage() == memoryPage) {
        dropChanged(page);
        all.remove();
      }
    }
    bus.unmarkCode(memoryPage);
  }

  @Override
  public void mapChanged() {
    if (assumptions != null && !assumptions.matches(bus)) {
      dropAll();
    }
    dropUsersOfInvalidRanges();
    for (Iterator<Map.Entry<Integer, CodePage>> all = pages.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<Integer, CodePage> page = all.next();
      if (bus.codeIndex(page.getKey() << Bus.PAGE_BITS)
          != page.getValue().memoryPage() * Bus.PAGE_WORDS) {
        dropChanged(page.getValue());
        all.remove();
      }
    }
  }

  private void dropUsersOfInvalidRanges() {
    for (FastRange range : accesses.removeInvalidRanges(bus)) {
      for (CompileJob job : List.copyOf(jobs.values())) {
        if (job.assumes(range)) {
          drop(job);
        }
      }
    }
  }

  private void dropChanged(CodePage page) {
    for (CompileJob job : List.copyOf(page.jobs())) {
      drop(job);
      job.entry.rewritten(threshold);
    }
  }

  private void markCode(CompileJob job, Block block) {
    CodePage page = null;
    for (int address = block.start; address != block.end; address += 2) {
      if (page == null || address % (1 << Bus.PAGE_BITS) == 0) {
        page = pageAt(address);
        page.jobs().add(job);
      }
      bus.markCode(page.memoryPage() * Bus.PAGE_WORDS + ((address >>> 2) & (Bus.PAGE_WORDS - 1)));
    }
  }

  private CodePage pageAt(int address) {
    CodePage page = pages.get(address >>> Bus.PAGE_BITS);
    if (page == null) {
      page = new CodePage(bus.codeIndex(address) / Bus.PAGE_WORDS, new HashSet<>());
      pages.put(address >>> Bus.PAGE_BITS, page);
    }
    return page;
  }
}
