package org.frsim.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SwitchTest {
  private final NetScheduler scheduler = new NetScheduler(() -> {});
  private final List<Consumer<byte[]>> ports = new ArrayList<>();
  private final List<Integer> reached = new ArrayList<>();

  @BeforeEach
  void plugInThreeStations() {
    Switch hub = new Switch(scheduler);
    for (int station : List.of(0, 1, 2)) {
      ports.add(hub.addPort(frame -> reached.add(station)));
    }
  }

  private List<Integer> send(int port, long from, long to) {
    reached.clear();
    ports.get(port).accept(Ethernet.frame(to, from, Ethernet.IPV4, ByteBuffer.allocate(0)));
    return reached;
  }

  @Test
  void floodsUntilItHasLearnedAndFollowsAStationThatMoves() {
    assertThat(send(0, 0xA, 0xB)).containsExactly(1, 2);
    assertThat(send(1, 0xB, 0xA)).containsExactly(0);
    assertThat(send(0, 0xA, 0xB)).containsExactly(1);
    assertThat(send(0, 0xC, 0xA)).isEmpty();
    assertThat(send(2, 0xB, Ethernet.BROADCAST)).containsExactly(0, 1);
    assertThat(send(0, 0xA, 0xB)).containsExactly(2);
  }

  @Test
  void neverLearnsAGroupAddress() {
    send(1, Ethernet.BROADCAST, 0xA);
    assertThat(send(0, 0xA, Ethernet.BROADCAST)).containsExactly(1, 2);
  }

  @Test
  void forgetsWithAgeAndWhenItsTableIsFull() {
    send(1, 0xB, 0xA);
    scheduler.advanceTo(Switch.AGEING + 1);
    assertThat(send(0, 0xA, 0xB)).containsExactly(1, 2);
    for (int i = 0; i < Switch.TABLE_SIZE; i++) {
      send(2, 0x100 + i, Ethernet.BROADCAST);
    }
    assertThat(send(1, 0xB, 0xA)).containsExactly(0, 2);
  }
}
