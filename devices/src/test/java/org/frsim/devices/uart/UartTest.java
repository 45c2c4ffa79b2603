package org.frsim.devices.uart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.frsim.core.Stop;
import org.frsim.core.port.InputPort;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.ChipRig;
import org.frsim.devices.connector.SerialFault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UartTest {
  private static final int SSR = 0x60;
  private static final int DATA = 0x61;
  private static final int SCR = 0x62;
  private static final int SMR = 0x63;
  private static final int UTIMR = 0x64;
  private static final int UTIMC = 0x67;
  private static final int RDRF = 0x10;
  private static final int TDRE = 0x08;
  private static final int EIGHT_BITS_BOTH_WAYS = 0x17;
  private static final int RECEIVE_VECTOR = 27;
  private static final int TRANSMIT_VECTOR = 29;

  /** In cycles, with a reload value of 1. */
  private static final int BIT = 16 * 4;

  private static final int FRAME = 10 * BIT;

  private final ChipRig rig = ChipRig.peripherals();
  private final List<Integer> sent = rig.listen("uart0.tx");

  /** The tables of core manual 6.8.7, which promise 1%. */
  @ParameterizedTest
  @CsvSource({
    "0, 16500000, 428, 1, 1200", "0, 12500000, 324, 1, 1200", "0, 10000000, 259, 1, 1200",
        "0, 8250000, 214, 0, 1200",
    "0, 16500000, 214, 0, 2400", "0, 12500000, 162, 0, 2400", "0, 10000000, 129, 0, 2400",
        "0, 8250000, 106, 1, 2400",
    "0, 16500000, 106, 1, 4800", "0, 12500000, 80, 1, 4800", "0, 10000000, 64, 0, 4800",
        "0, 8250000, 52, 1, 4800",
    "0, 16500000, 52, 1, 9600", "0, 12500000, 39, 1, 9600", "0, 10000000, 31, 1, 9600",
        "0, 8250000, 26, 0, 9600",
    "0, 16500000, 26, 0, 19200", "2, 16500000, 32, 0, 250000", "2, 12500000, 11, 1, 500000",
        "2, 10000000, 4, 0, 1000000"
  })
  void baudRates(int mode, long hertz, int reload, int ucc1, double baud) {
    ChipRig board = ChipRig.peripherals(hertz);
    board.write16(UTIMR + 8, reload);
    board.write8(UTIMC + 8, ucc1 << 7 | 3);
    board.write8(SMR + 8, mode << 6 | 0x30);
    board.write8(SCR + 8, 0x15);
    board.write8(DATA + 8, 'a');
    board.write8(DATA + 8, 'b');
    Scheduler time = board.machine.scheduler();
    while ((board.read8(SSR + 8) & TDRE) == 0) {
      time.advanceTo(time.nextEventTime());
    }

    assertThat((mode == 0 ? 10 : 8) * 1e9 / time.nowNanos()).isBetween(0.99 * baud, 1.01 * baud);
  }

  /** The character of figures UART-2 and UART-3. */
  @ParameterizedTest
  @CsvSource({
    "0, 0x15, 0101100101",
    "0, 0x35, 01011001011",
    "0, 0x05, 010110011",
    "0, 0x95, 01011001001",
    "0, 0xD5, 01011001011",
    "1, 0x1D, 01011001011",
    "1, 0x15, 01011001001",
    "2, 0x15, 10110010"
  })
  void frames(int mode, int control, String levels) {
    List<Integer> line = rig.listen("uart0.sout");
    start(mode, control);
    rig.write8(DATA, 0b01001101);

    assertThat(line).isEqualTo(levels.chars().map(c -> c - '0').boxed().toList());
    assertThat(sent).containsExactly(0b01001101);
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void aSecondCharacterWaitsOneFrameEvenIfSendingIsDisabled() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.write8(SSR, 0x01);
    rig.write8(DATA, 1);
    rig.write8(DATA, 2);
    rig.write8(SCR, 0x14);
    rig.pass(FRAME - 1);
    assertThat(rig.requests(TRANSMIT_VECTOR)).isFalse();
    rig.pass(1);
    assertThat(rig.requests(TRANSMIT_VECTOR)).isTrue();

    rig.write8(DATA, 3);
    rig.pass(5 * FRAME);
    assertThat(sent).containsExactly(1, 2);
    rig.write8(SCR, 0x15);
    assertThat(sent).containsExactly(1, 2, 3);
  }

  @Test
  void nothingIsSentWhileTheBaudTimerStands() {
    rig.write8(SCR, EIGHT_BITS_BOTH_WAYS);
    rig.write8(DATA, 1);
    rig.pass(100_000);
    assertThat(sent).isEmpty();

    rig.write8(UTIMC, 3);
    assertThat(sent).containsExactly(1);
  }

  @Test
  void theLastCharacterSurvivesAnExitAndIsNotSentTwice() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.write8(DATA, 1);
    rig.write8(DATA, 2);

    rig.machine.exit(0);
    assertThat(sent).containsExactly(1, 2);
    rig.pass(3 * FRAME);
    assertThat(sent).containsExactly(1, 2);
  }

  @Test
  void aLoopOnItselfEndsTheRunOnlyAfterTheLastCharacter() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.program("idle: bra idle");
    rig.write8(DATA, 1);
    rig.write8(DATA, 2);

    assertThat(rig.run(10 * FRAME).reason()).isEqualTo(Stop.Reason.STUCK);
    assertThat(sent).containsExactly(1, 2);
  }

  @Test
  void inputWaitsUntilTheLastByteIsTaken() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.write8(SSR, 0x02);
    int[] paste = new Random(1).ints(65536, 0, 256).toArray();
    rig.deliver("uart0.rx", paste);
    InputPort port = rig.machine.ports().inputs().get("uart0.rx");
    rig.pass(FRAME - 1);
    assertThat(rig.requests(RECEIVE_VECTOR)).isFalse();
    assertThat(port.isReady()).isFalse();

    int[] read = new int[paste.length];
    for (int i = 0; i < read.length; i++) {
      rig.pass(3 * FRAME);
      read[i] = rig.requests(RECEIVE_VECTOR) ? rig.read8(DATA) : -1;
    }
    assertThat(read).isEqualTo(paste);
    assertThat(rig.read8(SSR)).isEqualTo(TDRE | 0x02);
    assertThat(port.isReady()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0x97, 01011001001, 0x00",
    "0, 0x97, 01011001011, 0x80",
    "0, 0xD7, 01011001001, 0x80",
    "0, 0x17, 0101100100, 0x20",
    "0, 0x37, 01011001010, 0x00",
    "1, 0x17, 01011001001, 0x00",
    "1, 0x17, 01011001010, 0x20"
  })
  void receiveErrorsStayUntilCleared(int mode, int control, String levels, int errors) {
    start(mode, control);
    rig.write8(SSR, 0x02);
    rig.deliver("uart0.sin", levels.chars().map(c -> c - '0').toArray());
    rig.pass(2 * FRAME);

    assertThat(rig.read8(SSR) & 0xF0).isEqualTo(errors | RDRF);
    assertThat(rig.read8(DATA)).isEqualTo(0b01001101);
    assertThat(rig.requests(RECEIVE_VECTOR)).isEqualTo(errors != 0);
    rig.write8(SCR, control & ~0x04);
    assertThat(rig.requests(RECEIVE_VECTOR)).isFalse();
  }

  @Test
  void aFrameThatDoesNotWaitOverruns() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    for (int i = 0; i < 2; i++) {
      rig.deliver("uart0.sin", 0, 1);
      rig.pass(FRAME);
    }

    assertThat(rig.read8(SSR)).isEqualTo(0x40 | RDRF | TDRE);
  }

  @Test
  void aFrameUnderWayIsFinishedAfterReceivingIsDisabled() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.deliver("uart0.rx", 7, 8);
    rig.write8(SCR, 0x14);
    rig.pass(FRAME);
    assertThat(rig.read8(DATA)).isEqualTo(7);

    rig.pass(5 * FRAME);
    assertThat(rig.read8(SSR)).isEqualTo(TDRE);
  }

  @Test
  void msbFirstReversesBothWays() {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.write8(SSR, 0x04);
    rig.write8(DATA, 0x01);
    rig.deliver("uart0.rx", 0x03);
    rig.pass(FRAME);

    assertThat(sent).containsExactly(0x80);
    assertThat(rig.read8(DATA)).isEqualTo(0xC0);
  }

  @Test
  void synchronousModeReceivesOnlyWhileItShiftsOut() {
    start(2, 0x16);
    rig.deliver("uart0.rx", 0x5A);
    rig.pass(FRAME);
    assertThat(rig.read8(SSR)).isEqualTo(TDRE);

    for (int expected : new int[] {0x5A, 0xFF}) {
      rig.write8(DATA, 0);
      rig.pass(8 * 4);
      assertThat(rig.read8(SSR)).isEqualTo(RDRF | TDRE);
      assertThat(rig.read8(DATA)).isEqualTo(expected);
    }
    assertThat(sent).as("TXE is 0").isEmpty();
  }

  @Test
  void synchronousModeFinishesItsFrameAndTheNextAfterRxeIsCleared() {
    start(2, 0x16);
    rig.deliver("uart0.rx", 0x5A, 0x77);
    rig.write8(DATA, 0);
    rig.write8(DATA, 0);
    rig.write8(SCR, 0x14);
    rig.pass(8 * 4);
    assertThat(rig.read8(SSR)).isEqualTo(RDRF | TDRE);
    assertThat(rig.read8(DATA)).isEqualTo(0x5A);
    rig.pass(FRAME);
    assertThat(rig.read8(SSR)).as("the second frame receives nothing").isEqualTo(TDRE);
  }

  @ParameterizedTest
  @CsvSource({"PARITY, 0x80", "OVERRUN, 0x40", "FRAMING, 0x20"})
  void anInjectedFaultSetsItsFlag(SerialFault fault, int flag) {
    start(0, 0x97);
    rig.backplane.connectors().serialPort("uart0").damaged().deliver(fault.message((byte) 'x'));
    rig.pass(2 * FRAME);
    assertThat(rig.read8(SSR)).isEqualTo(flag | RDRF | TDRE);
    assertThat(rig.read8(DATA)).isEqualTo('x');
  }

  @Test
  void anExternalClockDoesNotCountInStopMode() {
    rig.write8(SMR, 0x38);
    rig.write8(SCR, EIGHT_BITS_BOTH_WAYS);
    rig.deliver("uart0.sck", 0, 0x10, 0, 0);
    rig.deliver("uart0.rx", 'x');
    rig.backplane.stopMode().set(true);
    rig.pass(10_000);
    assertThat(rig.read8(SSR)).isEqualTo(TDRE);
    rig.backplane.stopMode().set(false);
    rig.pass(10_000);
    assertThat(rig.read8(SSR)).isEqualTo(RDRF | TDRE);
  }

  /** The channel copies memory to memory, so only the controller can clear the request. */
  @ParameterizedTest
  @CsvSource({"0x10, 0x02", "0x12, 0x01"})
  void dmaClearsTheRequestAfterEachStepWhateverItMoves(int source, int interruptEnable) {
    start(0, EIGHT_BITS_BOTH_WAYS);
    rig.write8(SSR, interruptEnable);
    rig.write8(0x240, 0x80);
    rig.write32(0x1000, ChipRig.RAM);
    rig.write32(0x1004, ChipRig.RAM + 16);
    rig.write32(0x200, 1 << 31 | source << 24 | 1 << 16 | 5);
    for (int left = 4; left >= 3; left--) {
      rig.deliver("uart0.rx", 'x');
      rig.pass(3 * FRAME);
      assertThat(rig.read32(0x200) & 0xFFFF).isEqualTo(left);
      rig.write8(DATA, 'y');
    }
  }

  @Test
  void anExternalClockIsDividedBy16() {
    rig.write8(SMR, 0x38);
    rig.write8(SCR, EIGHT_BITS_BOTH_WAYS);
    rig.write8(DATA, 1);
    assertThat(sent).isEmpty();

    int tenthOfClock = 1_650_000;
    rig.deliver("uart0.sck", 0, tenthOfClock >> 16, tenthOfClock >> 8, tenthOfClock);
    rig.write8(DATA, 2);
    rig.pass(10 * 16 * 10 - 1);
    assertThat(sent).containsExactly(1);
    rig.pass(1);
    assertThat(sent).containsExactly(1, 2);
  }

  private void start(int mode, int control) {
    rig.write16(UTIMR, 1);
    rig.write8(UTIMC, 3);
    rig.write8(SMR, mode << 6 | 0x30);
    rig.write8(SCR, control);
  }
}
