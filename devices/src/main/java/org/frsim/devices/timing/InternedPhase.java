package org.frsim.devices.timing;

import java.util.List;

/**
 * The state of the bus and the fetcher between two paths, with times counted from that moment.
 * {@link ChipTiming} keeps one object for each, so paths compare them by identity.
 */
final class InternedPhase {
  final BusModel.Phase bus;
  final int spareHalf;

  /** Numbers the phases in the order in which they were first met. */
  final int number;

  InternedPhase(BusModel.Phase bus, int spareHalf, int number) {
    this.bus = bus;
    this.spareHalf = spareHalf;
    this.number = number;
  }

  /** Equal for phases from which everything goes on alike. */
  static List<Long> keyOf(BusModel.Phase bus, int spareHalf) {
    return List.of(
        bus.freeIn(),
        bus.headMovedInOrLongAgo(),
        bus.lastUnitReadyInOrNow(),
        pair(bus.head(), bus.tail()),
        pair(bus.lastUnit(), spareHalf),
        pair(bus.lastChipSelect(), bus.turnAround()),
        pair(bus.writeRecovery(), bus.prefetching() ? 1 : 0));
  }

  private static long pair(int high, int low) {
    return (long) high << Integer.SIZE | Integer.toUnsignedLong(low);
  }
}
