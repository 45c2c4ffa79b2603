package org.frsim.devices.memory;

import java.util.List;
import org.frsim.core.rules.RuleChecker;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipRule;
import org.jspecify.annotations.Nullable;

/** Checks the settings of an enabled chip select. */
final class AreaRules {
  private static final int FIRST_SDRAM_CHIP_SELECT = 6;
  private static final long LARGEST_SDRAM = 128 << 20;

  private static final int RDY_OR_MULTIPLEXED = 0b0101;

  private final RuleChecker rules;
  private final List<ChipDescription.OnChipArea> onChipAreas;

  AreaRules(RuleChecker rules, List<ChipDescription.OnChipArea> onChipAreas) {
    this.onChipAreas = onChipAreas;
    this.rules = rules;
  }

  void check(ChipSelect select, Area area, @Nullable Attachment attached, List<Area> enabled) {
    checkOverlap(select, area, enabled);
    if (area.width() == 4 && area.burst() == 8) {
      broken(ChipRule.BURST_LENGTH, "5.4.2", select.burst.fullName() + " is 8 beats of 32 bits");
    }
    if (area.isSdram()) {
      checkSdram(select, area, enabled);
    } else {
      checkWriteStrobe(select, area);
    }
    if (attached != null && !area.isMask()) {
      checkAttachment(select, area, attached);
    }
  }

  private void checkOverlap(ChipSelect select, Area area, List<Area> enabled) {
    boolean hasBase = false;
    for (Area other : enabled) {
      if (other.chipSelect() == area.chipSelect() || !area.overlaps(other)) {
        continue;
      }
      hasBase |= area.canMask(other);
      String pair = "CS" + area.chipSelect() + " and CS" + other.chipSelect();
      if (!area.canMask(other) && !other.canMask(area)) {
        String why = other.size() >> 32 != 0 ? ", which is everywhere until ACR0 is written" : "";
        broken(ChipRule.AREA_OVERLAP, "5.4.2", select.start.fullName() + " overlaps " + pair + why);
      } else if (area.writable() != other.writable()) {
        String field = select.configuration.fullName() + ".WREN";
        broken(
            ChipRule.AREA_OVERLAP,
            "5.4.2",
            field + " differs between " + pair + ", a mask area and its base");
      }
    }
    if (area.isMask() && !hasBase) {
      broken(
          ChipRule.AREA_OVERLAP,
          "5.4.2",
          select.type.fullName() + " makes a mask area that lies in no other");
    }
  }

  private void checkWriteStrobe(ChipSelect select, Area area) {
    boolean excluded =
        area.waitField(12, 4) != 0
            || area.waitField(1, 1) != 0
            || area.burst() > 1
            || (!area.isMask() && (area.type() & RDY_OR_MULTIPLEXED) != 0);
    if (area.waitField(3, 1) == 0 && excluded) {
      String detail = ".W03 is 0 with first waits, a set-up cycle, bursts, RDY or multiplexing";
      broken(ChipRule.SYNC_WRITE, "5.7.1.7", select.waits.fullName() + detail);
    }
  }

  private void checkSdram(ChipSelect select, Area area, List<Area> enabled) {
    if (select.number < FIRST_SDRAM_CHIP_SELECT) {
      broken(
          ChipRule.SDRAM_SETUP, "5.4.2", select.type.fullName() + " is SDRAM outside CS6 and CS7");
    }
    if (area.size() > LARGEST_SDRAM) {
      broken(
          ChipRule.SDRAM_SETUP,
          "5.4.2",
          select.configuration.fullName() + ".ASZ is over 128 MB of SDRAM");
    }
    for (Area other : enabled) {
      if (other.isSdram()
          && (other.width() != area.width()
              || other.burst() != area.burst()
              || other.type() != area.type()
              || other.waits() != area.waits())) {
        String detail = " differs from CS" + other.chipSelect() + " in DBW, BST, TYP or its AWR";
        broken(ChipRule.SDRAM_SETUP, "5.7.3.4", select.configuration.fullName() + detail);
      }
    }
  }

  private void checkAttachment(ChipSelect select, Area area, Attachment attached) {
    boolean onChip = attached.kind() == Attachment.Kind.ON_CHIP;
    if (attached.width() != 0 && attached.width() != area.width()) {
      String detail =
          select.width.fullName()
              + " gives "
              + 8 * area.width()
              + " bits where CS"
              + select.number
              + " has "
              + 8 * attached.width();
      if (onChip) {
        rules.broken(ChipRule.ONCHIP_AREA, "MB91403 manual 1.6.1", detail);
      } else {
        broken(ChipRule.AREA_SETUP, "5.6.1", detail);
      }
    }
    if (onChip && ((select.start.get() << 16) & (attached.size() - 1)) != 0) {
      String detail =
          select.start.fullName() + " is not a multiple of " + attached.size() / 1024 + " KB";
      rules.broken(ChipRule.ONCHIP_AREA, "MB91403 manual 1.6.2", detail);
    }
    if (needsWriteRecovery(select.number) && area.waitField(4, 2) == 0) {
      rules.broken(
          ChipRule.AWR4_RECOVERY,
          "MB91403 manual 1.6.1",
          select.waits.fullName() + ".W05-W04 must not be 0");
    }
  }

  private boolean needsWriteRecovery(int chipSelect) {
    for (ChipDescription.OnChipArea area : onChipAreas) {
      if (area.chipSelect() == chipSelect) {
        return area.needsWriteRecovery();
      }
    }
    return false;
  }

  private void broken(ChipRule rule, String section, String detail) {
    rules.broken(rule, "core manual " + section, detail);
  }
}
