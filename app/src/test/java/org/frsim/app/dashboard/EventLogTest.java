package org.frsim.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EventLogTest {
  private final EventLog<Integer> log = new EventLog<>(3);

  @Test
  void aReaderThatFallsBehindGetsTheNewest() {
    List.of(0, 1, 2, 3, 4).forEach(log::add);
    assertThat(log.since(0, 10)).isEqualTo(new EventLog.Batch<>(5, List.of(2, 3, 4)));
    assertThat(log.since(0, 2).items()).containsExactly(3, 4);
    assertThat(log.since(4, 10).items()).containsExactly(4);
    assertThat(log.since(Long.MAX_VALUE, 10)).isEqualTo(new EventLog.Batch<>(5, List.of()));
  }

  @Test
  void undoneEventsGiveUpTheirNumbersAndSavedOnesComeBack() {
    List.of(0, 1, 2, 3).forEach(log::add);
    Runnable restore = log.save();
    log.removeIf(event -> event > 1);
    log.add(7);
    assertThat(log.since(2, 10)).isEqualTo(new EventLog.Batch<>(3, List.of(7)));
    restore.run();
    assertThat(log.since(0, 10)).isEqualTo(new EventLog.Batch<>(4, List.of(1, 2, 3)));
  }
}
