package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of entry, and the serial bootloader as a host sees it. */
class BootRomTest {
  private static final int MARK = 0x000A897A;

  @ParameterizedTest
  @CsvSource({
    // board, BSV1, marked, BSV2, entry
    "mb91f467d, 0x90000, true, 0xA0000, 0x90000",
    "mb91f467d, 0x90000, false, 0xA0000, 0xA0000",
    "mb91f467d, 0x90000, false, 0x150000, 0xF4000",
    "mb91f467d, 0x30000, false, 0xA0000, 0xF4000",
    "mb91f467d, -1, false, -1, 0xF4000",
    "mb91f467d, 0x120000, true, -1, 0x120000",
    "mb91f465x, 0x120000, false, 0xA0000, 0xF4000",
    "mb91f465x, 0x14C000, true, -1, 0x14C000"
  })
  void picksTheEntry(String board, int first, boolean marked, int second, int entry) {
    TestBoard rig = TestBoard.blank("extends: " + board);
    rig.loadWord(0x148004, first);
    rig.loadWord(0x14800C, second);
    if (marked) {
      rig.loadWord(first - 4, MARK);
    }
    for (int address : new int[] {0x90000, 0xA0000, TestBoard.MB91460_ENTRY, entry}) {
      rig.load(address, "here: bra here");
    }
    rig.runMicros(10_000);
    assertThat(rig.machine.cpu().pc).isEqualTo(entry);
    assertThat(rig.machine.cpu().get(4)).as("RSRR in R4").isEqualTo(0x80);
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void fixedVectorsHideTheFlashUntilFixeIsCleared() {
    TestBoard rig = TestBoard.blank("extends: mb91f467d");
    rig.loadWord(0xFFFFC, 0x12345678);
    assertThat(rig.machine.bus().read(0xFFFF8, 4)).isEqualTo(0x06000000);
    assertThat(rig.readHalf(0xFFFFE)).isEqualTo(0xBFF8);
    rig.write8(0x7000, 0);
    assertThat(rig.machine.bus().read(0xFFFFC, 4)).isEqualTo(0x12345678);
  }

  @Test
  void flashRoutineSetsTheAccessWidth() {
    TestBoard rig = TestBoard.blank("extends: mb91f467d");
    rig.start("ldi:8 1,r4; ldi:20 0xbf60,r12; call @r12");
    rig.runMicros(100);
    assertThat(rig.read8(0x7000) & 0x02).as("FMCS.RW16").isEqualTo(0x02);
  }

  @Test
  void earlyInputIsKeptForTheFirmwareAndThePortIsLeftAsReset() {
    TestBoard rig = TestBoard.blank("extends: mb91f467d");
    rig.load(TestBoard.MB91460_ENTRY, "here: bra here");
    rig.deliver("usart4.rx", 'h', 'V');
    rig.runMicros(10_000);
    assertThat(rig.machine.cpu().pc).isEqualTo(TestBoard.MB91460_ENTRY);
    assertThat(rig.machine.bus().read(0x60, 4)).as("SCR, SMR, SSR, RDR").isEqualTo(0x0800);
    assertThat(List.of(rig.readHalf(0x88), rig.read8(0x498), rig.read8(0xD93))).containsOnly(0);
    rig.writeHalf(0x88, 9);
    rig.write8(0x60, 0x17);
    rig.pass(100);
    assertThat(rig.read8(0x63)).isEqualTo('h');
  }

  @Test
  void aHostGetsInAfterPowerOnButNotAfterASoftwareReset() {
    TestBoard called = TestBoard.blank("extends: mb91f467d");
    called.load(TestBoard.MB91460_ENTRY, "here: bra here");
    new Host(called, "usart4").exchange(List.of(0x56), List.of(0x46));

    TestBoard restarted = TestBoard.blank("extends: mb91f467d");
    restarted.load(TestBoard.MB91460_ENTRY, "here: bra here");
    restarted.write8(0x481, 0x23);
    new Host(restarted, "usart4").exchange(List.of(0x56), List.of());
    assertThat(restarted.machine.cpu().get(4)).as("RSRR.SRST alone").isEqualTo(0x08);
  }

  @ParameterizedTest
  @CsvSource({
    "'extends: mb91f467d', usart4, 0x03",
    "'{extends: mb91f465x, boot: serial}', usart4, 0x03",
    "'{extends: mb91403, boot: serial}', uart0, 0x10",
    "'{extends: mb91403, boot: serial, crystal: 50 MHz}', uart0, 0x10"
  })
  void aHostDownloadsAndCallsAProgram(String boardFile, String port, int ramPage) {
    TestBoard rig = TestBoard.blank(boardFile);
    Host host = new Host(rig, port);
    rig.runMicros(700_000); // longer than the hardware watchdog's period
    host.exchange(List.of(0x00, 0x56, 0x56), List.of(0x46));
    assertThat(host.microsPerFrame()).as("9600 baud").isBetween(1020L, 1065L);
    host.command(6, List.of(0x00, 0x96, 0, 0), List.of());
    assertThat(host.microsPerFrame()).as("38400 baud").isBetween(252L, 268L);

    // ldi:8 #42, r4; ret. The four bytes add up to 0x021D.
    host.command(3, List.of(0, 0, ramPage, 0, 4, 0, 0xC2, 0xA4, 0x97, 0x20), List.of(0x1D, 0x02));
    host.command(4, List.of(0, 0, ramPage, 0), List.of(42));
    host.exchange(List.of(0x01, 0x05), List.of(0xF1, 0x85, 0x1D, 0x02));
    host.exchange(List.of(0x01, 0x07), List.of(0xF1));
    host.command(2, List.of(1, 0, ramPage, 0, 2, 0), List.of(0xA4, 0x97, 0x3B, 0x01));
    host.command(2, List.of(0, 0, ramPage, 0, 0, 0), List.of(0, 0));
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void aChipWithoutTheRomRefusesSerialBoot() {
    assertThatThrownBy(() -> TestBoard.blank("{extends: mb91302-sk, boot: serial}"))
        .isInstanceOf(BoardException.class)
        .hasMessageContaining("has no serial boot ROM");
  }

  private static final class Host {
    private final TestBoard rig;
    private final String port;
    private final List<Integer> replies;
    private long lastNanos;
    private long gapNanos;

    Host(TestBoard rig, String port) {
      this.rig = rig;
      this.port = port;
      replies = rig.listen(port + ".tx");
      rig.machine
          .ports()
          .output(port + ".tx")
          .connect(
              message -> {
                gapNanos = rig.machine.scheduler().nowNanos() - lastNanos;
                lastNanos += gapNanos;
              });
    }

    void exchange(List<Integer> request, List<Integer> reply) {
      replies.clear();
      request.forEach(value -> rig.deliver(port + ".rx", value));
      rig.runMicros(20_000);
      assertThat(replies).isEqualTo(reply);
    }

    void command(int code, List<Integer> arguments, List<Integer> reply) {
      exchange(List.of(0x01), List.of(0xF1));
      exchange(List.of(code), List.of(0x80 + code));
      exchange(arguments, reply);
    }

    /** The time between the two bytes of a checksum, which is 0 before any transfer. */
    long microsPerFrame() {
      exchange(List.of(0x01, 0x05), List.of(0xF1, 0x85, 0, 0));
      return gapNanos / 1000;
    }
  }
}
