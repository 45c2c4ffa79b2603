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
import org.jspecify.annotations.Nullable;

/** The regions, compiled or on their way: by entry for the dispatcher, and by page for dropping. */
final class RegionCache implements CodeListener {
  /** When either is exceeded, everything is dropped and what is still hot is compiled again. */
  static final int MAX_REGIONS = 12_000;

  static final int MAX_BYTES = 12 << 20;

  private static final int TABLE_SIZE = 1 << 14;

  /** Arrivals before code that was dropped, but has not changed, is compiled again. */
  private static final int SHORT_WAIT = 16;

  /** More stores than this below the write floor mean that the program keeps data under code. */
  private static final int MAX_FLOOR_REFUSALS = 2000;

  private static final Region NONE =
      new Region() {
        @Override
        int run(Frame frame) {
          throw new IllegalStateException("the empty region matches no PC");
        }
      };

  /** A page of addresses that holds compiled code, and the page of the store that it reached. */
  private record CodePage(int storePage, Set<Job> jobs) {}

  private final Bus bus;
  private final Frame frame;
  private final int threshold;

  /** The dispatcher's guess for each {@link #indexOf}; it must compare the region's entry. */
  final Region[] table = new Region[TABLE_SIZE];

  private final Set<Job> jobs = new HashSet<>();
  private final Map<Integer, CodePage> pages = new HashMap<>();
  private @Nullable Environment environment;
  private int bytes;
  private int floorRefusals;

  RegionCache(Bus bus, Frame frame, int threshold) {
    this.bus = bus;
    this.frame = frame;
    this.threshold = threshold;
    Arrays.fill(table, NONE);
  }

  static int indexOf(int pc) {
    return (pc >>> 1) & (TABLE_SIZE - 1);
  }

  /** Makes the region the next guess for its entry. */
  void favour(Region region) {
    table[indexOf(region.entry)] = region;
  }

  /** What all the regions were compiled for, or null if there are none. */
  @Nullable Environment environment() {
    return environment;
  }

  /** Makes room for one more region, and says what to compile it for. */
  Environment prepare(@Nullable Timing timing, @Nullable ExecutionCounts counts) {
    if (jobs.size() >= MAX_REGIONS || bytes >= MAX_BYTES) {
      dropAll();
    }
    if (environment == null) {
      PageTables tables = bus.tables();
      frame.timing = timing;
      environment =
          new Environment(
              bus.words(),
              tables.read(),
              tables.write(),
              tables.isFlat(),
              tables.isFlat() && floorRefusals < MAX_FLOOR_REFUSALS,
              timing,
              timing == null ? 0 : timing.worstStall(),
              counts);
    }
    return environment;
  }

  void storeWasBelowFloor() {
    if (++floorRefusals == MAX_FLOOR_REFUSALS) {
      dropAll();
    }
  }

  /** From now on, a change to the job's code drops it. */
  void add(Job job) {
    jobs.add(job);
    job.site.job = job;
    for (Block block : job.blocks) {
      markCode(job, block);
    }
  }

  void install(Job job, RegionCompiler.Compiled compiled) {
    bytes += compiled.bytes();
    job.site.region = compiled.region();
    favour(compiled.region());
  }

  void drop(Job job) {
    Site site = job.site;
    job.dropped = true;
    jobs.remove(job);
    for (Block block : job.blocks) {
      for (int address : new int[] {block.start, block.end - 2}) {
        CodePage page = pages.get(address >>> Bus.PAGE_BITS);
        if (page != null) {
          page.jobs().remove(job);
        }
      }
    }
    if (site.region != null && job.compiled != null) {
      bytes -= job.compiled.bytes();
      if (table[indexOf(site.pc)] == site.region) {
        table[indexOf(site.pc)] = NONE;
      }
    }
    site.job = null;
    site.region = null;
    site.countdown = threshold;
    frame.leave = true; // It may be the one that is running.
  }

  /** Drops the regions that hold this address. */
  void dropAt(int address) {
    CodePage page = pages.get(address >>> Bus.PAGE_BITS);
    if (page == null) {
      return;
    }
    for (Job job : List.copyOf(page.jobs())) {
      for (Block block : job.blocks) {
        if (Integer.compareUnsigned(address - block.start, block.end - block.start) < 0) {
          drop(job);
          job.site.countdown = Math.min(threshold, SHORT_WAIT);
          break;
        }
      }
    }
  }

  void dropAll() {
    for (Job job : List.copyOf(jobs)) {
      drop(job);
    }
    for (CodePage page : pages.values()) {
      bus.unmarkCode(page.storePage());
    }
    pages.clear();
    environment = null;
  }

  @Override
  public void codeOverwritten(int storeIndex) {
    int storePage = storeIndex / Bus.PAGE_WORDS;
    for (Iterator<CodePage> all = pages.values().iterator(); all.hasNext(); ) {
      CodePage page = all.next();
      if (page.storePage() == storePage) {
        dropChanged(page);
        all.remove();
      }
    }
    bus.unmarkCode(storePage);
  }

  @Override
  public void mapChanged() {
    if (environment != null && !environment.matches(bus)) {
      dropAll();
    }
    for (Iterator<Map.Entry<Integer, CodePage>> all = pages.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<Integer, CodePage> page = all.next();
      if (bus.codeIndex(page.getKey() << Bus.PAGE_BITS)
          != page.getValue().storePage() * Bus.PAGE_WORDS) {
        dropChanged(page.getValue());
        all.remove();
      }
    }
  }

  private void dropChanged(CodePage page) {
    for (Job job : List.copyOf(page.jobs())) {
      drop(job);
      job.site.rewritten(threshold);
    }
  }

  private void markCode(Job job, Block block) {
    CodePage page = null;
    for (int address = block.start; address != block.end; address += 2) {
      if (page == null || address % (1 << Bus.PAGE_BITS) == 0) {
        page = pageAt(address);
        page.jobs().add(job);
      }
      bus.markCode(page.storePage() * Bus.PAGE_WORDS + ((address >>> 2) & (Bus.PAGE_WORDS - 1)));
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
