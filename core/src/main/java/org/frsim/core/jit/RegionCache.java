package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.CodeListener;
import org.jspecify.annotations.Nullable;

/** The compiled regions, by entry for the dispatcher and by page of code for dropping them. */
final class RegionCache implements CodeListener {
  /** When either is exceeded, everything is dropped and what is still hot is compiled again. */
  static final int MAX_REGIONS = 12_000;

  static final int MAX_BYTES = 12 << 20;

  private static final int TABLE_SIZE = 1 << 14;

  /** Code that keeps being overwritten waits up to 2 to this power times longer to be compiled. */
  private static final int MAX_BACK_OFF = 10;

  private static final Region NONE =
      new Region() {
        @Override
        int run(Frame frame) {
          throw new IllegalStateException("the empty region matches no PC");
        }
      };

  /** A region, its site and the blocks that it was made from. */
  private record Entry(Site site, Region region, int bytes, List<Block> blocks) {}

  /** A page of addresses that holds compiled code, and the page of the store that it reached. */
  private record CodePage(int storePage, Map<Integer, Entry> entries) {}

  private final Bus bus;
  private final Frame frame;
  private final int threshold;
  private final Region[] table = new Region[TABLE_SIZE];
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final Map<Integer, CodePage> pages = new HashMap<>();
  private @Nullable Environment environment;
  private int bytes;

  RegionCache(Bus bus, Frame frame, int threshold) {
    this.bus = bus;
    this.frame = frame;
    this.threshold = threshold;
    Arrays.fill(table, NONE);
  }

  /** A region that may be the one for this PC: the caller compares its entry. */
  Region guess(int pc) {
    return table[(pc >>> 1) & (TABLE_SIZE - 1)];
  }

  /** Makes the region the next guess for its entry. */
  void favour(Region region) {
    table[(region.entry >>> 1) & (TABLE_SIZE - 1)] = region;
  }

  /** What all the regions were compiled for, or null if there are none. */
  @Nullable Environment environment() {
    return environment;
  }

  void add(Site site, RegionCompiler.Compiled compiled, List<Node> nodes, Environment compiledFor) {
    if (entries.size() >= MAX_REGIONS || bytes >= MAX_BYTES) {
      dropAll();
    }
    Entry previous = entries.get(site.pc);
    if (previous != null) {
      drop(previous);
    }
    Entry entry = new Entry(site, compiled.region(), compiled.bytes(), new ArrayList<>());
    for (Node node : nodes) {
      entry.blocks().add(node.block);
      markCode(entry, node.block);
    }
    environment = compiledFor;
    entries.put(site.pc, entry);
    bytes += entry.bytes();
    site.region = entry.region();
    favour(entry.region());
  }

  /** Drops the regions that hold this address, to be compiled again at their next run. */
  void dropAt(int address) {
    CodePage page = pages.get(address >>> Bus.PAGE_BITS);
    if (page == null) {
      return;
    }
    for (Entry entry : List.copyOf(page.entries().values())) {
      for (Block block : entry.blocks()) {
        if (Integer.compareUnsigned(address - block.start, block.end - block.start) < 0) {
          drop(entry);
          entry.site().countdown = Math.min(threshold, 16);
          break;
        }
      }
    }
  }

  void dropAll() {
    for (Entry entry : List.copyOf(entries.values())) {
      drop(entry);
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
    for (Entry entry : List.copyOf(page.entries().values())) {
      drop(entry);
      Site site = entry.site();
      site.rewrites = Math.min(site.rewrites + 1, MAX_BACK_OFF);
      site.countdown = threshold << site.rewrites;
    }
  }

  private void drop(Entry entry) {
    Site site = entry.site();
    entries.remove(site.pc);
    bytes -= entry.bytes();
    for (Block block : entry.blocks()) {
      for (int address : new int[] {block.start, block.end - 2}) {
        CodePage page = pages.get(address >>> Bus.PAGE_BITS);
        if (page != null) {
          page.entries().remove(site.pc);
        }
      }
    }
    if (guess(site.pc) == entry.region()) {
      table[(site.pc >>> 1) & (TABLE_SIZE - 1)] = NONE;
    }
    site.region = null;
    site.countdown = threshold;
    frame.leave = true; // It may be the one that is running.
  }

  private void markCode(Entry entry, Block block) {
    CodePage page = null;
    for (int address = block.start; address != block.end; address += 2) {
      if (page == null || address % (1 << Bus.PAGE_BITS) == 0) {
        page = pageAt(address);
        page.entries().put(entry.site().pc, entry);
      }
      bus.markCode(page.storePage() * Bus.PAGE_WORDS + ((address >>> 2) & (Bus.PAGE_WORDS - 1)));
    }
  }

  private CodePage pageAt(int address) {
    CodePage page = pages.get(address >>> Bus.PAGE_BITS);
    if (page == null) {
      page = new CodePage(bus.codeIndex(address) / Bus.PAGE_WORDS, new HashMap<>());
      pages.put(address >>> Bus.PAGE_BITS, page);
    }
    return page;
  }
}
