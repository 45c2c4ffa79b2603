package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;
import static org.frsim.devices.lan.LanDriver.SMI_CMD;
import static org.frsim.devices.lan.LanDriver.SMI_CMD_ST;
import static org.frsim.devices.lan.LanDriver.SMI_DATA;
import static org.frsim.devices.lan.LanDriver.SMI_INTENABLE;
import static org.frsim.devices.lan.LanDriver.SMI_MDCDIV;
import static org.frsim.devices.lan.LanDriver.SMI_PHY_ADD;
import static org.frsim.devices.lan.LanDriver.SMI_POLLINTVL;
import static org.frsim.devices.lan.LanDriver.SMI_STATUS;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.lan.Verdict.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flows of manual 3.5.4, and the PHY's registers as in IEEE 802.3 clause 22. */
class SmiTest {
  private final LanDriver rig = new LanDriver();

  @Test
  void readProcedureTakes64ManagementClocks() {
    rig.writeWord(SMI_MDCDIV, 7);
    rig.writeWord(SMI_CMD, 0x0101);
    rig.pass(32_000 - 1);
    assertThat(rig.readWord(SMI_CMD_ST)).isEqualTo(1);
    rig.pass(1);
    assertThat(rig.readWord(SMI_CMD_ST)).isZero();
    assertThat(rig.readWord(SMI_DATA)).as("all modes, negotiated, link up").isEqualTo(0x782D);
  }

  @Test
  void writeProcedureReachesThePhy() {
    rig.writePhy(4, 0x0061);
    rig.writePhy(0, 0x1200);
    assertThat(rig.readPhy(0)).as("the restart bit clears itself").isEqualTo(0x1000);
    assertThat(rig.readPhy(1) & 0x24).isZero();
    rig.pass(2 * MILLISECOND);
    assertThat(rig.readPhy(1) & 0x24).isEqualTo(0x24);
    assertThat(rig.readPhy(5)).isEqualTo(0x41E1);
    assertThat(rig.readPhy(6)).isEqualTo(3);
    assertThat(rig.readPhy(6)).isEqualTo(1);

    long start = rig.start().nanos();
    rig.receive(Frames.ofLength(60));
    assertThat(rig.verdictNanos).as("10 Mbit/s").containsExactly(start + 72 * 800);

    rig.writePhy(0, 0x8000);
    assertThat(rig.readPhy(0)).isEqualTo(0x3100);
    assertThat(rig.readPhy(4)).isEqualTo(0x01E1);
  }

  @Test
  void anEmptyAddressFailsUntilACommandSucceeds() {
    rig.writeWord(SMI_CMD, 0x0105);
    rig.pass(MILLISECOND);
    assertThat(rig.readWord(SMI_CMD_ST)).isEqualTo(2);
    rig.writeWord(SMI_CMD, 0x0101);
    assertThat(rig.readWord(SMI_CMD_ST)).isEqualTo(3);
    rig.pass(MILLISECOND);
    assertThat(rig.readWord(SMI_CMD_ST)).isZero();
  }

  @Test
  void aFailedPollSetsTheErrorAndALaterPollDoesNotClearIt() {
    rig.writeWord(SMI_PHY_ADD, 5);
    rig.writeWord(SMI_POLLINTVL, 1);
    rig.pass(MILLISECOND);
    rig.writeWord(SMI_PHY_ADD, 1);
    rig.pass(5 * MILLISECOND);
    assertThat(rig.readWord(SMI_STATUS) & 0x08).isEqualTo(0x08);
    assertThat(rig.readWord(SMI_CMD_ST)).isEqualTo(2);
  }

  @Test
  void theChangeBitNeedsAutoNegotiation() {
    rig.readWord(SMI_STATUS);
    assertThat(rig.poll(0b110).readWord(SMI_STATUS)).isEqualTo(0b01110);
  }

  @Test
  void statusIsStaleUntilPolledAndItsChangeBitClearsOnReading() {
    rig.pass(5 * MILLISECOND);
    assertThat(rig.readWord(SMI_STATUS)).isEqualTo(0b10110);
    assertThat(rig.readWord(SMI_STATUS)).isEqualTo(0b00110);
    assertThat(rig.poll(0b111).readWord(SMI_STATUS)).isEqualTo(0b11111);
    assertThat(rig.machine.scheduler().nextEventTime()).isEqualTo(Scheduler.NEVER);
  }

  @ParameterizedTest
  @CsvSource({
    // SMI_CONTROL, the partner's one mode, SMI_STATUS bits 3-0
    "7, FULL_100, 0xF", "7, HALF_100, 0xD", "7, FULL_10, 0xB", "1, HALF_10, 0x9",
    "6, FULL_100, 0xE", "4, HALF_100, 0xC", "2, FULL_10, 0xA", "0, HALF_10, 0x8",
    "6, FULL_10, 0x6"
  })
  void pollingReportsTheMode(int control, LinkMode partner, int status) {
    rig.port(Lan.PARTNER_PORT).deliver(LinkMode.negotiating(partner));
    assertThat(rig.poll(control).readWord(SMI_STATUS) & 0xF).isEqualTo(status);
  }

  @Test
  void aPulledCableInterruptsAndLosesFrames() {
    rig.start().poll(0b111).readWord(SMI_STATUS);
    rig.writeWord(SMI_INTENABLE, 1);
    rig.port(Lan.CABLE_PORT).deliver(new byte[] {0});
    assertThat(rig.interrupts()).as("before the next poll").isFalse();
    rig.send(Frames.ofLength(60));
    assertThat(rig.receive(Frames.ofLength(60)).reason()).isEqualTo(Reason.NO_LINK);
    assertThat(rig.sent).isEmpty();
    assertThat(rig.interrupts()).isTrue();
    assertThat(rig.readWord(SMI_STATUS) & 0x18).isEqualTo(0x10);
    assertThat(rig.interrupts()).isFalse();

    rig.port(Lan.CABLE_PORT).deliver(new byte[] {1});
    rig.pass(5 * MILLISECOND);
    assertThat(rig.readWord(SMI_STATUS)).isEqualTo(0x1F);
    assertThat(rig.passes(Frames.ofLength(60))).isTrue();
  }

  /** The manual's unit is 320 microseconds with MDC at 2 MHz. */
  @Test
  void aBriefFailureBetweenPollsShowsForOneInterval() {
    rig.writeWord(SMI_MDCDIV, 7);
    rig.writeWord(SMI_POLLINTVL, 100);
    rig.pass(40 * MILLISECOND);
    rig.port(Lan.CABLE_PORT).deliver(new byte[] {0});
    rig.port(Lan.CABLE_PORT).deliver(new byte[] {1});
    List<Integer> link = new ArrayList<>();
    for (long millis : new long[] {64, 65, 96, 97}) {
      rig.pass(millis * MILLISECOND - rig.nanos());
      link.add(rig.readWord(SMI_STATUS) & 0x08);
    }
    assertThat(link).containsExactly(8, 0, 0, 8);
  }

  @ParameterizedTest
  @CsvSource({"0x7100, true", "0x3500, false", "0x3900, false"})
  void loopbackIsolateAndPowerDownKeepFramesOffTheCable(int control, boolean echoed) {
    rig.start().writePhy(0, control);
    rig.send(Frames.ofLength(60));
    rig.pass(5 * MILLISECOND);
    assertThat(rig.sent).isEmpty();
    assertThat(rig.isBufferEmpty()).isEqualTo(!echoed);
  }
}
