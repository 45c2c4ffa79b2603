package org.frsim.devices.uart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.frsim.core.rules.Violation;
import org.frsim.devices.ChipRig;
import org.frsim.devices.connector.LineSettings;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.devices.connector.SerialFault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The UART runs at 62,500 baud. The expected characters are worked out from the waveforms. */
class FixedRateTerminalTest {
  private static final int SSR = 0x60;
  private static final int DATA = 0x61;
  private static final int SCR = 0x62;
  private static final int PE = 0x80;
  private static final int ORE = 0x40;
  private static final int FRE = 0x20;
  private static final int RDRF = 0x10;
  private static final int EIGHT_N_ONE = 0x13;
  private static final int BIT = 256;

  private final ChipRig rig = ChipRig.peripherals(16_000_000);
  private final SerialConnector port = rig.backplane.connectors().serialPort("uart0");

  private void start(String line, int control) {
    port.line().deliver(LineSettings.parse(line).message());
    rig.write16(0x64, 7);
    rig.write8(0x67, 3);
    rig.write8(0x63, 0x30);
    rig.write8(SCR, control);
  }

  /** Polls for so many bits, and gives each character with its error flags in the upper byte. */
  private List<Integer> receive(int bits) {
    List<Integer> received = new ArrayList<>();
    for (int bit = 0; bit < bits; bit++) {
      rig.pass(BIT);
      int status = rig.read8(SSR);
      if ((status & RDRF) != 0) {
        received.add((status & (PE | ORE | FRE)) << 8 | rig.read8(DATA));
        rig.write8(SCR, rig.read8(SCR) & ~0x04);
      }
    }
    return received;
  }

  @Property(seed = "1", tries = 30)
  void aLineWithinOnePercentIsReadIntactWithNoWarning(
      @ForAll @IntRange(min = 61_900, max = 63_100) int baud, @ForAll @Size(max = 20) byte[] text) {
    FixedRateTerminalTest test = new FixedRateTerminalTest();
    test.start(baud + ",8N1", EIGHT_N_ONE);
    test.port.toBoard().deliver(text);
    assertThat(test.receive(11 * text.length)).map(Integer::byteValue).containsExactly(boxed(text));
    assertThat(test.rig.broken()).isEmpty();
  }

  @Test
  void itStartsWhenTheReceiverIsFirstEnabledAndThenWaitsForNothing() {
    start("62500,8N1", 0x11);
    rig.deliver("uart0.rx", 'a', 'b', 'c', 'd');
    rig.pass(100 * BIT);
    rig.write8(SCR, EIGHT_N_ONE);
    rig.pass(20 * BIT - 1);
    assertThat(rig.read8(SSR) & 0xF0).isEqualTo(ORE | RDRF);
    assertThat(rig.read8(DATA)).isEqualTo('b');

    rig.write8(SCR, 0x11);
    rig.pass(100 * BIT);
    rig.write8(SCR, EIGHT_N_ONE);
    assertThat(receive(100)).as("the rest went unheard").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    // Twice as fast: the UART samples data bits 2, 4 and 6, the stop bit, and then the idle line.
    "'125000,8N1', 0x13, 0x14, 0x00FB",
    // Half as fast: the start bit is also data bit 0, and the stop bit falls in data bit 3.
    "'31250,8N1', 0x13, 0xF1, 0x2006",
    "'62500,8O1', 0x93, 0x41, 0x8041",
    // The even parity bit of 'A' is 0, and lies where the UART expects the stop bit.
    "'62500,8E1', 0x13, 0x41, 0x2041",
    "'62500,7E1', 0x13, 0x43, 0x00C3"
  })
  void aMismatchGivesWhatTheUartWouldSampleAndOneWarning(
      String line, int control, int sent, int expected) {
    start(line, control);
    for (int time = 0; time < 2; time++) {
      rig.deliver("uart0.rx", sent);
      assertThat(receive(40)).containsExactly(expected);
    }
    assertThat(rig.machine.rules().counts().values()).containsExactly(1L);
    assertThat(rig.machine.rules().violations())
        .map(Violation::detail)
        .singleElement()
        .asString()
        .contains("uart0 is set to 62500,8", "its line is " + line);
  }

  @ParameterizedTest
  @CsvSource({"'62500,8N1', 0xC1, 0xC1", "'62500,7E1', 0xC1, 0x41", "'125000,8N1', 0xFF, 0xFE"})
  void theFarEndReadsAtItsOwnRate(String line, int written, int read) {
    List<Integer> seen = rig.listen("uart0.tx");
    start(line, EIGHT_N_ONE);
    rig.write8(DATA, written);
    assertThat(seen).containsExactly(read);
  }

  @Test
  void anInjectedFaultTakesItsPlaceInTheStream() {
    start("62500,8N1", EIGHT_N_ONE);
    port.damaged().deliver(SerialFault.FRAMING.message((byte) 'a'));
    rig.deliver("uart0.rx", 'b');
    assertThat(receive(30)).containsExactly(FRE << 8 | 'a', (int) 'b');
  }

  @Test
  void aSnapshotInTheMiddleOfAFrameCarriesOn() {
    start("62500,8N1", EIGHT_N_ONE);
    rig.deliver("uart0.rx", 'a', 'b');
    rig.pass(4 * BIT);
    FixedRateTerminalTest restored = new FixedRateTerminalTest();
    restored.rig.machine.restore(rig.machine.save());
    assertThat(restored.receive(20)).containsExactly((int) 'a', (int) 'b');
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "9600,9N1", "9600,8X1", "9600,8N", "99999999", "fast"})
  void aMalformedLineIsRefused(String text) {
    assertThatThrownBy(() -> LineSettings.parse(text)).hasMessageContaining("57600,8N1");
  }

  private static Byte[] boxed(byte[] bytes) {
    Byte[] boxed = new Byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      boxed[i] = bytes[i];
    }
    return boxed;
  }
}
