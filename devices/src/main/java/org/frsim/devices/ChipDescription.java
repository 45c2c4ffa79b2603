package org.frsim.devices;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.rules.Rule;
import org.jspecify.annotations.Nullable;

/**
 * All that frsim knows about one chip, as data. The package {@code chips} has one for each chip.
 *
 * @param name what a board file's {@code chip} key calls it
 * @param blocks in the order in which they are built, which snapshots depend on
 * @param console the serial port that is on the standard streams by default
 * @param rules those known to hold for this chip, errata included; no other is checked
 */
public record ChipDescription(
    String name,
    CpuModel cpu,
    Clocks clocks,
    Interrupts interrupts,
    Buses buses,
    List<Block> blocks,
    String console,
    List<Rule> rules) {

  /** A range of frequencies in hertz, including both ends. */
  public record Hertz(long min, long max) {
    public static Hertz megahertz(double min, double max) {
      return new Hertz(Math.round(min * 1e6), Math.round(max * 1e6));
    }

    public static Hertz upToMegahertz(double max) {
      return megahertz(0, max);
    }

    public boolean contains(long hertz) {
      return hertz >= min && hertz <= max;
    }
  }

  /**
   * The frequencies that the chip allows.
   *
   * @param ticksPerCrystalCycle a multiple of every PLL ratio, so that each clock's period is a
   *     whole number of ticks
   */
  public record Clocks(
      int ticksPerCrystalCycle, Hertz crystal, Hertz pll, Hertz cpu, Hertz peripheral, Hertz bus) {
    public Clocks withCrystal(Hertz range) {
      return new Clocks(ticksPerCrystalCycle, range, pll, cpu, peripheral, bus);
    }
  }

  /**
   * The size of the interrupt system.
   *
   * @param vectorsPerIcr how many consecutive vectors share one level register
   * @param externalInputs how many inputs, from INT0, the external interrupt controllers have
   * @param dmaRequestLines how many DMA channels, from 0, have DREQ, EOT and EOP lines
   */
  public record Interrupts(
      int lastVector, int vectorsPerIcr, int externalInputs, int dmaRequestLines) {}

  /**
   * What surrounds the memories in the address map.
   *
   * @param reservedStart the start of the range that the core keeps from the external bus
   * @param reservedEnd the address after that range; equal to the start if there is none
   * @param onChipAreas the chip selects that lead to on-chip blocks
   * @param pins what the chip brings out of its external bus, or null if that is not known
   * @param externalBootChipSelect the pin that CS0 takes under {@code boot: external}, or {@link
   *     Block#NONE}
   */
  public record Buses(
      int reservedStart,
      int reservedEnd,
      List<OnChipArea> onChipAreas,
      @Nullable BusPins pins,
      int externalBootChipSelect) {}

  /**
   * The external bus's pins, which limit the memories that a board can have.
   *
   * @param firstChipSelect the lowest chip select that has a pin
   */
  public record BusPins(int firstChipSelect, int addressBits, int dataBits) {}

  /**
   * A chip select behind which the chip has registers. Firmware can move it.
   *
   * @param usualAddress where the manual's address map puts it
   * @param width in bytes
   * @param needsWriteRecovery whether its AWR must give a write recovery cycle
   */
  public record OnChipArea(
      int chipSelect, int usualAddress, int size, int width, boolean needsWriteRecovery) {}

  public ChipDescription withBlocks(List<Block> replacements) {
    return new ChipDescription(
        name, cpu, clocks, interrupts, buses, List.copyOf(replacements), console, rules);
  }

  /** The same chip with only these blocks, to test them apart from the rest. */
  public ChipDescription withOnly(String... names) {
    List<String> kept = List.of(names);
    return withBlocks(blocks.stream().filter(block -> kept.contains(block.name())).toList());
  }

  /** The same chip without these blocks. */
  public ChipDescription without(String... names) {
    List<String> dropped = List.of(names);
    return withBlocks(blocks.stream().filter(block -> !dropped.contains(block.name())).toList());
  }

  /** The block with this name, or null. */
  public @Nullable Block block(String blockName) {
    for (Block block : blocks) {
      if (block.name().equals(blockName)) {
        return block;
      }
    }
    return null;
  }

  /** The blocks' vectors, in the order of their numbers. A shared one has its first user's name. */
  public List<Block.Vector> vectorTable() {
    Map<Integer, Block.Vector> table = new TreeMap<>();
    table.put(Backplane.NMI_VECTOR, new Block.Vector(Backplane.NMI_VECTOR, "NMI"));
    for (Block block : blocks) {
      for (Block.Vector vector : block.vectors()) {
        table.putIfAbsent(vector.number(), vector);
      }
    }
    return List.copyOf(table.values());
  }
}
