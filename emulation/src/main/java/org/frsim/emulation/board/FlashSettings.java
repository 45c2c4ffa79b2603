package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.devices.flash.FlashChip;
import org.frsim.emulation.yaml.Node;

/** Reads the keys that say which flash part a memory is. */
final class FlashSettings {
  private static final Pattern RUN =
      Pattern.compile("([1-9]\\d{0,4})\\h*[x*\u00d7]\\h*(.+)", Pattern.CASE_INSENSITIVE);
  private static final int SMALLEST_SECTOR = 1 << 10;

  /** The most that a CFI table can state. */
  private static final int LARGEST_SECTOR = 8 << 20;

  private FlashSettings() {}

  static FlashChip read(Node node, int size, int widthBits) {
    Optional<Node> sectors = node.find("sectors");
    FlashChip.Sectors layout =
        sectors
            .filter(given -> !given.isList())
            .map(given -> given.choice(FlashChip.Sectors.class))
            .orElse(FlashChip.Sectors.UNIFORM);
    FlashChip usual = Values.built(node, () -> new FlashChip(size, widthBits, layout));
    List<FlashChip.Region> regions =
        sectors.filter(Node::isList).map(list -> regions(list, size)).orElse(usual.regions());
    List<Integer> banks =
        node.find("banks")
            .map(
                list ->
                    list.list().stream()
                        .map(bank -> Values.size(bank, SMALLEST_SECTOR, size))
                        .toList())
            .orElse(usual.bankSizes());
    int maker = node.find("maker-id").map(FlashSettings::word).orElse(usual.makerId());
    List<Integer> device =
        node.find("device-id")
            .map(id -> Values.oneOrMore(id).stream().map(FlashSettings::word).toList())
            .orElse(usual.deviceId());
    return Values.built(node, () -> new FlashChip(widthBits, regions, banks, maker, device));
  }

  private static int word(Node node) {
    return (int) node.number(0, 0xFFFF);
  }

  /** Each item is a size, or a count and a size. Neighbours of one size make one region. */
  private static List<FlashChip.Region> regions(Node list, int size) {
    List<FlashChip.Region> regions = new ArrayList<>();
    long total = 0;
    for (Node item : list.list()) {
      Matcher run = RUN.matcher(item.text());
      int count = run.matches() ? Integer.parseInt(run.group(1)) : 1;
      int sector =
          Values.size(
              item, run.matches() ? run.group(2) : item.text(), SMALLEST_SECTOR, LARGEST_SECTOR);
      if (sector % SMALLEST_SECTOR != 0) {
        throw item.expected("a sector size that is a multiple of 1 KiB");
      }
      total += (long) count * sector;
      int last = regions.size() - 1;
      if (last >= 0 && regions.get(last).sectorSize() == sector) {
        count += regions.remove(last).count();
      }
      regions.add(new FlashChip.Region(count, sector));
    }
    if (total != size) {
      throw list.error(
          "the sectors add up to "
              + (total >> 10)
              + " KiB, but the flash has "
              + (size >> 10)
              + " KiB");
    }
    return regions;
  }
}
