package org.frsim.debug.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.frsim.debug.DebugException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HitConditionTest {
  @ParameterizedTest
  @CsvSource({
    "'', 1234",
    "3, 34",
    ">=2, 234",
    "> 2, 34",
    "==2, 2",
    "=2, 2",
    "!=2, 134",
    "<2, 1",
    "<=2, 12",
    "%2, 24"
  })
  void picksAmongTheFirstFourHits(String condition, String hits) {
    assertThat(
            LongStream.rangeClosed(1, 4)
                .filter(HitCondition.parse(condition))
                .mapToObj(Long::toString)
                .collect(Collectors.joining()))
        .isEqualTo(hits);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%0", "-1", "n > 2", ">=", "99999999999999999999"})
  void refusesAnythingElse(String condition) {
    assertThatThrownBy(() -> HitCondition.parse(condition)).isInstanceOf(DebugException.class);
  }
}
