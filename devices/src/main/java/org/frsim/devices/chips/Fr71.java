package org.frsim.devices.chips;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.rules.Rule;
import org.frsim.devices.AddressMap;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipDescription.Buses;
import org.frsim.devices.ChipDescription.Hertz;
import org.frsim.devices.ChipRule;

/**
 * The MB91403's core without the blocks behind its chip selects: a base for other chips' boards.
 */
public final class Fr71 {
  public static final ChipDescription CHIP =
      new ChipDescription(
          "fr71",
          Mb91403.CPU,
          Mb91403.CLOCKS.withCrystal(Hertz.megahertz(1, 50)),
          Mb91403.INTERRUPTS,
          new Buses(0x20000, 0x50000, List.of(), /* pins= */ null, /* externalBootChipSelect= */ 6),
          coreBlocks(),
          "uart0",
          rules());

  private Fr71() {}

  /** How fly-by is wired depends on the chip around the core. */
  private static List<Rule> rules() {
    List<Rule> rules = new ArrayList<>(Chips.ALL_RULES);
    rules.remove(ChipRule.FLYBY_WIRING);
    return List.copyOf(rules);
  }

  private static List<Block> coreBlocks() {
    List<Block> blocks = new ArrayList<>();
    for (Block block : Mb91403.CHIP.blocks()) {
      if (block.name().equals("extint")) {
        blocks.add(
            block
                .withVectors(List.of())
                .vectors(16, "INT0", "INT1", "INT2", "INT3", "INT4", "INT5", "INT6", "INT7"));
      } else if (block.address() < AddressMap.IO_END) {
        blocks.add(block);
      }
    }
    return List.copyOf(blocks);
  }
}
