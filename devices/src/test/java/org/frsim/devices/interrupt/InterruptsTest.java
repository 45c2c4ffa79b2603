package org.frsim.devices.interrupt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.ICR_OF_VECTOR_0;

import org.frsim.core.Stop;
import org.frsim.core.bus.Access;
import org.frsim.core.device.Reset;
import org.frsim.core.device.Signal;
import org.frsim.core.isa.Reg;
import org.frsim.core.port.LiveQueue;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptsTest {
  private static final int EIRR = 0x40;
  private static final int ENIR = 0x41;
  private static final int ELVR = 0x42;
  private static final int DICR = 0x44;
  private static final int HRCL = 0x45;
  private static final int NMI = 15;
  private static final int INT6 = 22;
  private static final int DELAYED = 63;
  private static final String OPEN = "stilm 31; orccr 16; idle: nop; bra idle;";

  private final ChipRig rig = ChipRig.peripherals();
  private final Signal pin = rig.backplane.externalInterrupt(6);

  @ParameterizedTest
  @CsvSource({"20, 21, 36, 20", "21, 20, 37, 20", "25, 25, 36, 25", "31, 30, 37, 30"})
  void lowestLevelWinsThenLowestVector(int level36, int level37, int winner, int ilm) {
    rig.program(OPEN + "a: ldi:8 36,r1; bra idle; b: ldi:8 37,r1; bra idle");
    request(36, level36, rig.address("a"));
    request(37, level37, rig.address("b"));

    rig.run(100);

    assertThat(rig.machine.cpu().get(1)).isEqualTo(winner);
    assertThat(rig.machine.cpu().get(Reg.PS) >>> 16).isEqualTo(ilm);
  }

  @ParameterizedTest
  @CsvSource({"19, 2", "20, 1", "21, 1"})
  void onlyALowerLevelNests(int secondLevel, int depth) {
    int handler = rig.program(OPEN + "handler: bra idle").address("handler");
    request(40, 20, handler);
    rig.run(50);
    request(36, secondLevel, handler);
    rig.run(50);

    assertThat(rig.machine.cpu().get(Reg.SP)).isEqualTo(ChipRig.CODE - 8 * depth);
  }

  @Test
  void levelsCannotGoBelow16() {
    rig.write8(ICR_OF_VECTOR_0 + DELAYED, 0xE3);
    rig.write8(HRCL, 0xE0);

    assertThat(rig.read8(ICR_OF_VECTOR_0 + DELAYED)).isEqualTo(0x13);
    assertThat(rig.read8(HRCL)).isEqualTo(0x10);
  }

  @Test
  void delayedInterruptFollowsItsBitAndWakesTheChipOnlyIfEnabled() {
    rig.write8(DICR, 1);
    assertThat(rig.requests(DELAYED)).isTrue();
    assertThat(rig.backplane.wakeUp().isHigh()).isFalse();

    rig.write8(ICR_OF_VECTOR_0 + DELAYED, 30);
    assertThat(rig.backplane.wakeUp().isHigh()).isTrue();

    rig.write8(DICR, 0);
    assertThat(rig.backplane.wakeUp().isHigh()).isFalse();
  }

  @Test
  void nmiIsHeldUntilIlmAllowsItThenTakenOnceDespiteTheIFlag() {
    rig.setVector(NMI, rig.program("idle: nop; bra idle; nmi: addn 1,r1; reti").address("nmi"));
    rig.deliver("extint.nmi", 0);
    rig.run(100);
    assertThat(rig.machine.cpu().get(1)).isZero();

    rig.machine.cpu().set(Reg.PS, 16 << 16);
    rig.deliver("extint.nmi", 0);
    rig.run(100);
    assertThat(rig.machine.cpu().get(1)).isEqualTo(1);
    assertThat(rig.read8(HRCL)).as("MHALTI").isEqualTo(0x9F);

    rig.write8(HRCL, 0x1F);
    assertThat(rig.read8(HRCL)).isEqualTo(0x1F);
  }

  @Test
  void anIdleCpuIsStuckOnlyOnceNoNmiCanCome() {
    rig.program("stilm 31; idle: bra idle");
    LiveQueue nmi = rig.machine.ports().inputs().get("extint.nmi").connectQueue(1);
    assertThat(rig.run(100).reason()).isEqualTo(Stop.Reason.TIME_LIMIT);

    nmi.close();
    assertThat(rig.run(100).reason()).isEqualTo(Stop.Reason.STUCK);
  }

  /** The flag is cleared after each look, so a level sets it again and an edge does not. */
  @ParameterizedTest
  @CsvSource({"0, 11011", "1, 01110", "2, 01000", "3, 00010"})
  void eachSenseSeesItsLevelOrEdge(int sense, String expected) {
    rig.write16(ELVR, sense << 12);
    rig.write16(EIRR, 1 << 6);
    StringBuilder seen = new StringBuilder();
    for (boolean level : new boolean[] {false, true, true, false, false}) {
      pin.set(level);
      seen.append(rig.requests(INT6) ? 1 : 0);
      rig.write8(EIRR, 0);
    }

    assertThat(seen).hasToString(expected);
  }

  @Test
  void aDisabledPinHoldsItsRequest() {
    rig.write16(ELVR, 0x5555);
    rig.write8(EIRR, 0);
    pin.pulse();
    assertThat(rig.read8(EIRR)).isEqualTo(0x40);
    assertThat(rig.bus.read(EIRR, 1, Access.MODIFY)).isEqualTo(0xFF);
    assertThat(rig.requests(INT6)).isFalse();

    rig.write8(ENIR, 0x40);
    assertThat(rig.requests(INT6)).isTrue();
  }

  @Test
  void stopModeSensesLevelsWhateverIsSet() {
    rig.write16(ELVR, 3 << 12);
    rig.write16(EIRR, 1 << 6);
    rig.deliver("extint.nmi", 0);
    rig.backplane.interrupt(NMI).set(false);

    rig.backplane.stopMode().set(true);
    pin.set(true);

    assertThat(rig.requests(INT6)).isTrue();
    assertThat(rig.requests(NMI)).isTrue();
  }

  @Test
  void pinsAndStopModeFallingInAResetLeaveNoRequest() {
    pin.set(true);
    rig.backplane.stopMode().set(true);
    rig.machine
        .newDevice("later", "")
        .onReset(
            level -> {
              rig.backplane.stopMode().set(false);
              pin.set(false);
            });

    rig.machine.reset(Reset.OPERATION);

    assertThat(rig.read8(EIRR)).isZero();
  }

  private void request(int vector, int level, int handler) {
    rig.setVector(vector, handler);
    rig.write8(ICR_OF_VECTOR_0 + vector, level);
    rig.backplane.interrupt(vector).set(true);
  }
}
