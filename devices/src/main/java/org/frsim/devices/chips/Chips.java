package org.frsim.devices.chips;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BoardWarning;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipRule;
import org.frsim.devices.bootrom.Mb91403BootRom;
import org.frsim.devices.bootrom.Mb91460BootRom;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.crypto.CryptoRule;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timing.ChipTiming;
import org.frsim.devices.timing.InterlockTiming;

/** Finds chips by name, and builds them. */
public final class Chips {
  public static final List<String> NAMES =
      List.of("mb91403", "fr71", "mb91302", "mb91f467d", "mb91f465x");

  /** Every rule that any chip is checked against. */
  public static final List<Rule> ALL_RULES = allRules();

  private Chips() {}

  /** The chip with one of the {@link #NAMES}. Only that chip's classes are loaded. */
  public static ChipDescription named(String name) {
    return switch (name) {
      case "mb91403" -> Mb91403.CHIP;
      case "fr71" -> Fr71.CHIP;
      case "mb91302" -> Mb91302.CHIP;
      case "mb91f467d" -> Mb91460.mb91f467d();
      case "mb91f465x" -> Mb91460.mb91f465x();
      default -> throw new IllegalArgumentException("no chip is named " + name);
    };
  }

  /**
   * Builds a chip. The caller adds memories, and resets it.
   *
   * @throws IllegalArgumentException if a block lacks another that it needs
   */
  public static Backplane build(
      ChipDescription chip, long crystalHertz, EngineKind engine, boolean accurateTiming) {
    Backplane backplane = new Backplane(chip, crystalHertz, engine);
    boolean needsTiming = accurateTiming;
    for (Block block : chip.blocks()) {
      backplane.add(block);
      // Snapshots rely on the order of devices, in which timing follows the blocks that it watches.
      needsTiming = needsTiming && !installBusTiming(backplane);
    }
    if (needsTiming) {
      InterlockTiming.install(backplane.machine());
    }
    backplane.finish();
    for (Rule rule : ALL_RULES) {
      if (!chip.rules().contains(rule) && !(rule instanceof BoardWarning)) {
        backplane.machine().rules().disable(rule.id());
      }
    }
    return backplane;
  }

  /**
   * Makes a chip that has been built start in its serial bootloader.
   *
   * @throws IllegalArgumentException if it has none
   */
  public static void selectSerialBoot(Backplane backplane) {
    Mb91460BootRom rom = backplane.find(Mb91460BootRom.class);
    if (rom != null) {
      rom.waitForHost();
    } else if (backplane.chip().name().equals(Mb91403.CHIP.name())) {
      Mb91403BootRom.select(backplane);
    } else {
      throw new IllegalArgumentException(
          "the chip '" + backplane.chip().name() + "' has no serial boot ROM");
    }
  }

  /** Returns false unless the chip has the blocks that the model of the FR71's buses needs. */
  private static boolean installBusTiming(Backplane backplane) {
    ClockControl clocks = backplane.find(ClockControl.class);
    InstructionCache cache = backplane.find(InstructionCache.class);
    MemoryInterface memory = backplane.find(MemoryInterface.class);
    if (clocks == null || cache == null || memory == null) {
      return false;
    }
    ChipTiming.install(backplane, clocks, cache, memory);
    return true;
  }

  private static List<Rule> allRules() {
    List<Rule> rules = new ArrayList<>(List.of(CoreRule.values()));
    rules.addAll(List.of(ChipRule.values()));
    rules.addAll(List.of(CryptoRule.values()));
    rules.addAll(List.of(BoardWarning.values()));
    return List.copyOf(rules);
  }
}
