package org.frsim.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FeedTest {
  @Test
  void aReaderThatFallsBehindGetsTheNewest() {
    Feed<Integer> feed = new Feed<>(3);
    List.of(0, 1, 2, 3, 4).forEach(feed::add);
    assertThat(feed.since(0, 10)).isEqualTo(new Feed.News<>(5, List.of(2, 3, 4)));
    assertThat(feed.since(0, 2).items()).containsExactly(3, 4);
    assertThat(feed.since(4, 10).items()).containsExactly(4);
    assertThat(feed.since(Long.MAX_VALUE, 10)).isEqualTo(new Feed.News<>(5, List.of()));
  }
}
