package org.frsim.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class WireTest {
  private final NetScheduler scheduler = new NetScheduler(() -> {});
  private final NetLog log = new NetLog(notice -> {});
  private final List<byte[]> intact = new ArrayList<>();
  private final List<byte[]> damaged = new ArrayList<>();

  private List<Integer> survivors(Faults faults, int number) {
    intact.clear();
    Wire wire = new Wire(scheduler, log, faults, number, intact::add, damaged::add);
    for (int i = 0; i < 10_000; i++) {
      wire.accept(ByteBuffer.allocate(60).putInt(i).array());
    }
    scheduler.advanceTo(scheduler.now() + NetScheduler.SECOND);
    return intact.stream().map(frame -> ByteBuffer.wrap(frame).getInt()).toList();
  }

  @Test
  void losesTheShareAskedForAndTheSeedDecidesWhich() {
    Faults faults = new Faults(0.02, 0, 0, 0, 7);
    List<Integer> first = survivors(faults, 0);
    assertThat(first).hasSizeBetween(9_750, 9_850).isSorted();
    assertThat(log.drops().values()).containsExactly(10_000L - first.size());
    assertThat(survivors(faults, 0)).isEqualTo(first);
    assertThat(survivors(faults, 1)).isNotEqualTo(first);
    assertThat(survivors(new Faults(0.02, 0, 0, 0, 8), 0)).isNotEqualTo(first);
  }

  @Test
  void corruptionFlipsOneBitOfACopy() {
    byte[] frame = new byte[60];
    new Wire(scheduler, log, new Faults(0, 1, 0, 0, 0), 0, intact::add, damaged::add).accept(frame);
    scheduler.advanceTo(0);
    assertThat(intact).isEmpty();
    assertThat(BitSet.valueOf(damaged.get(0)).cardinality()).isEqualTo(1);
    assertThat(frame).containsOnly(0);
  }

  @Test
  void delaysExactlyAndJitterReorders() {
    new Wire(scheduler, log, new Faults(0, 0, 5_000, 0, 0), 0, intact::add, damaged::add)
        .accept(new byte[60]);
    assertThat(scheduler.nextDue()).isEqualTo(5_000);
    scheduler.advanceTo(5_000);
    List<Integer> order = survivors(new Faults(0, 0, 0, 5_000, 0), 0);
    assertThat(order).hasSize(10_000).isNotEqualTo(order.stream().sorted().toList());
  }

  @Test
  void countsWhatIsNoFrameAndWhatDoesNotFit() {
    Wire wire = new Wire(scheduler, log, Faults.NONE, 0, intact::add, damaged::add);
    wire.accept(new byte[13]);
    wire.accept(new byte[Ethernet.MAX_FRAME + 1]);
    for (int i = 0; i <= Wire.MAX_IN_FLIGHT; i++) {
      wire.accept(new byte[14]);
    }
    assertThat(log.drops().values()).containsExactly(1L, 1L, 1L);
  }
}
