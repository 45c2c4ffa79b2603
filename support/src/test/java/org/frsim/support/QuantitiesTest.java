package org.frsim.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "2.5s, PT2.5S",
    "100ms, PT0.1S",
    ".5 US, PT0.0000005S",
    "1h, PT1H",
    "2min, PT2M",
    "0.1ns, PT0.000000001S"
  })
  void readsTimes(String text, Duration expected) {
    assertThat(Quantities.duration(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5", "-1s", "1,5s", "1e9s", "s", "99999999999999999999999h"})
  void refusesOtherTimes(String text) {
    assertThatThrownBy(() -> Quantities.duration(text)).isInstanceOf(UsageException.class);
  }

  @Property(seed = "1", tries = 300)
  void readsWhatItWrites(@ForAll @LongRange(max = 100_000_000_000_000_000L) long value) {
    assertThat(Quantities.duration(Quantities.format(value)).toNanos()).isEqualTo(value);
    assertThat(Quantities.number("0x" + Long.toHexString(value), 0, Long.MAX_VALUE))
        .isEqualTo(value);
  }

  @Test
  void textCannotDriveATerminal() {
    assertThat(Text.printable("a\033[2J\r\né")).isEqualTo("a\\x1b[2J\\r\né");
  }
}
