package org.frsim.devices;

import org.frsim.core.Hex;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.bus.Window;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.core.rules.RuleChecker;

/**
 * Unmapped addresses. A load gives 0 and a store is lost. Each gets only a warning, because
 * firmware for sibling chips accesses ports that this one lacks. An instruction fetch is a crash.
 *
 * @param why completes "read of 0x..., "
 */
public record UnmappedTarget(RuleChecker rules, Rule rule, String section, String why)
    implements BusTarget {
  /** The target for a hole in the address map. */
  public static UnmappedTarget hole(RuleChecker rules, String why) {
    return new UnmappedTarget(rules, CoreRule.RESERVED_ADDRESS, "core manual 4.1.3.1", why);
  }

  /** A window that passes this target full addresses rather than offsets. */
  public Window at(int start, long size) {
    return Window.device(start, size, this).atOffset(start);
  }

  @Override
  public int read(int address, int size, Access access) {
    if (access == Access.FETCH) {
      throw new GuestFault("instruction fetch from " + Hex.word(address) + ", " + why);
    }
    if (access != Access.PEEK) {
      note(address, size, 0, false);
      rules.broken(rule, section, "read of " + Hex.word(address) + ", " + why);
    }
    return 0;
  }

  @Override
  public void write(int address, int size, int value) {
    note(address, size, value, true);
    rules.broken(rule, section, "write to " + Hex.word(address) + ", " + why);
  }

  @Override
  public void poke(int address, int size, int value) {}

  /** Under any other rule a part is there, but the firmware has not set it up properly. */
  private void note(int address, int size, int value, boolean write) {
    if (rule == CoreRule.RESERVED_ADDRESS) {
      rules.unanswered(address, size, value, write);
    }
  }
}
