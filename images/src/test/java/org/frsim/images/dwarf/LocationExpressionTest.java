package org.frsim.images.dwarf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.images.debuginfo.Location;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocationExpressionTest {
  @ParameterizedTest
  @CsvSource({
    "54, 2, 0400", // reg4
    "54, 8, 0000040000000500",
    "559304569304, 8, 0000050000000600", // two pieces
    "93025593 02, 4, ", // the first piece is missing
    "7102, 2, 0203", // breg1 + 2
    "917f, 1, 3f", // frame base - 1
    "710406 9f, 4, 04050607", // deref
    "3712 1e 9f, 4, 00000031", // 7 * 7
    "09f9 32 1b 9f, 1, fd", // -7 / 2
    "313233 17 1c 1c 9f, 1, 04", // rot: 3 - (1 - 2)
    "31 0820 24 9f, 4, 00000000", // 1 << 32
    "35 31 280001 1f 9f, 1, 05", // the branch skips neg
    "9e02abcd, 2, abcd",
    "a30154 9f, 4, ", // an entry value
    "31 30 1b 9f, 4, ", // division by zero
    "8100, 4, ", // an unknown register
  })
  void evaluates(String code, int size, String expected) {
    assertThat(evaluate(code).read(new FakeFrame(0), size).map(HexFormat.of()::formatHex))
        .isEqualTo(Optional.ofNullable(expected));
  }

  @ParameterizedTest
  @CsvSource({"2ffffd, steps", "22, stack runs out", "2f1000, out of range", "0c00, ends too soon"})
  void refusesDamage(String code, String cause) {
    assertThatThrownBy(() -> evaluate(code))
        .isInstanceOf(DwarfException.class)
        .hasMessageContaining(cause);
  }

  private static Location evaluate(String code) {
    Cursor cursor = new Cursor("test", HexFormat.of().parseHex(code.replace(" ", "")));
    return LocationExpression.evaluate(cursor, new FakeFrame(0), () -> OptionalInt.of(0x40), 0);
  }
}
