package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.frsim.core.EngineKind;
import org.frsim.core.bus.Forecast;
import org.frsim.core.time.Scheduler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StubBehavioursTest {
  private static final int AT = 0x900;

  private static String yaml(String registers) {
    return "{extends: mb91403, registers: {" + registers + "}}";
  }

  private static TestBoard stub(String keys) {
    return TestBoard.of(yaml("a: {address: 0x900, " + keys + "}"));
  }

  private static List<Integer> reads(TestBoard test, int count) {
    return IntStream.range(0, count).mapToObj(i -> test.read8(AT)).toList();
  }

  private static void passMicros(TestBoard test, int micros) {
    Scheduler time = test.machine.scheduler();
    time.advanceTo(time.now() + time.toTicks(1000L * micros));
  }

  @Test
  void fixedBitsOverrideWhatIsWritten() {
    TestBoard test = stub("ones: 0x80, zeros: 0x01");
    test.write8(AT, 0x13);
    assertThat(test.read8(AT)).isEqualTo(0x92);
  }

  @Test
  void aSequenceEndsOnItsLastValueAndADebuggerDoesNotMoveIt() {
    TestBoard test = stub("value: 0x50, mask: 0x0f, sequence: [1, {value: 2, reads: 2}, 3]");
    assertThat(test.bus.peek(AT, 1)).isEqualTo(0x51);
    assertThat(test.bus.forecast(AT, 1)).isNull();
    assertThat(reads(test, 5)).containsExactly(0x51, 0x52, 0x52, 0x53, 0x53);
    assertThat(test.bus.forecast(AT, 1)).isSameAs(Forecast.STEADY);
    assertThat(reads(stub("sequence: [1, 2], repeat: true"), 3)).containsExactly(1, 2, 1);
  }

  @Test
  void aMatchingWriteToAnotherRegisterChangesItAfterTheDelay() {
    TestBoard test =
        TestBoard.of(
            yaml(
                "a: {address: 0x900, read-only: true, after: [{delay: 5us, value: 1},"
                    + " {write: 4, write-mask: 4, to: b, delay: 10us, value: 0x80, mask: 0x80}]},"
                    + " b: {address: 0x901, read-only: true}"));
    test.write8(AT + 1, 3);
    assertThat(test.read8(AT)).isZero();
    passMicros(test, 20);
    test.write8(AT + 1, 5);
    passMicros(test, 9);
    assertThat(test.read8(AT)).isEqualTo(1);
    passMicros(test, 1);
    assertThat(test.read8(AT)).isEqualTo(0x81);
    assertThat(test.read8(AT + 1)).isZero();
  }

  @Test
  void countersFollowReadsOrTimeFromWhatWasWritten() {
    assertThat(reads(stub("value: 1, counter: {step: -1}"), 3)).containsExactly(1, 0, 255);
    TestBoard test = stub("counter: {period: 10us}");
    passMicros(test, 35);
    assertThat(reads(test, 2)).containsExactly(3, 3);
    test.write8(AT, 100);
    passMicros(test, 10);
    assertThat(test.read8(AT)).isEqualTo(101);
  }

  @ParameterizedTest
  @CsvSource({"true, uart0", "debug, debug"})
  void writesReachATerminal(String given, String port) {
    TestBoard test = stub("terminal: " + given);
    StringBuilder sent = new StringBuilder();
    test.board
        .backplane()
        .connectors()
        .serialPort(port)
        .fromBoard()
        .connect(bytes -> sent.append((char) bytes[0]));
    test.write8(AT, 'o', 'k');
    assertThat(sent).hasToString("ok");
  }

  @Test
  void aPeriodicInterruptIsTakenOnceInEachPeriod() {
    TestBoard test = stub("interrupt: {vector: 40, period: 1ms, sets: 2}");
    test.program(
        TestBoard.store8(0x440 + 24, 20) + "stilm 31; orccr 0x10; w: bra w; h: add 1,r5; reti");
    test.setVector(40, test.address("h"));
    test.passTicks(test.machine.scheduler().toTicks(5_500_000));
    assertThat(test.register(5)).isEqualTo(5);
    assertThat(test.read8(AT)).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sequence: [1, {value: 2, reads: 3}, 3, 4]",
        "counter: {step: 3}",
        "counter: {period: 4us}",
        "after: {write: any, delay: 8us, value: 9}"
      })
  void aSnapshotKeepsTheBehavioursState(String keys) {
    TestBoard first = stub(keys);
    passMicros(first, 3);
    first.write8(AT, 7);
    reads(first, 2);
    TestBoard second = stub(keys);
    second.machine.restore(first.machine.save());
    passMicros(first, 10);
    passMicros(second, 10);
    assertThat(reads(second, 4)).isEqualTo(reads(first, 4));
  }

  /** The wait lasts billions of instructions, so it ends in time only if it is skipped. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "after: {delay: 1000s, value: 200}",
        "counter: {period: 5s}",
        "counter: {period: 10s, step: 2}"
      })
  void aWaitIsSkippedAndEndsOnTime(String keys) {
    TestBoard test =
        new TestBoard(
            BoardFiles.fromSnapshot(yaml("a: {address: 0x900, " + keys + "}")),
            EngineKind.JIT,
            false);
    assertThat(test.bus.forecast(AT, 1)).isNotNull();
    test.program("ldi:32 0x900,r1; ldi:8 200,r3; w: ldub @r1,r2; cmp r3,r2; bc w");
    test.machine.run(Long.MAX_VALUE, Long.MAX_VALUE);
    assertThat(test.machine.scheduler().nowNanos())
        .isBetween(1_000_000_000_000L, 1_000_000_010_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ones: 3, zeros: 2 | in both",
        "sequence: [] | from 1 to 4096",
        "sequence: [256] | from 0 to 255",
        "repeat: true | needs 'sequence'",
        "after: {write: 1, to: b, value: 1} | unknown register",
        "after: {delay: soon, value: 1} | is not a time",
        "interrupt: {vector: 24, period: 1ms} | belongs to 'timer0'",
        "interrupt: {vector: 40, period: 1ns} | from 1us"
      })
  void mistakesAreExplained(String keys, String message) {
    assertThatThrownBy(() -> stub(keys))
        .isInstanceOf(BoardException.class)
        .hasMessageContaining(message);
  }
}
