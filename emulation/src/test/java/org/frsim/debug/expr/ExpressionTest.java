package org.frsim.debug.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.EngineKind;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Rig;
import org.frsim.images.Symbols;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  private static final List<String> WORDS =
      List.of(
          "1 0 -1 0x8000 1.5 'a' $r4 $pc port DATA STATUS LEVEL . -> ( ) [ ] * & + - / % << ? : = @ ! int char void struct sizeof"
              .split(" "));

  private final Rig rig = new Rig(EngineKind.INTERPRETER);
  private final Debugger debugger = rig.debugger();

  private String print(String expression) {
    return ValueText.of(
        debugger.execute(expression, debugger.inspector().top()), Symbols.NONE, ' ');
  }

  /** The results are the C standard's, for 32-bit int and long. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          1 + 2 * 3 - 4; 3
          -7 / 2; -3
          -7 % 2; -1
          1 << 4 | 1; 17
          -1 < 0u; 0
          -1 < 0; 1
          0xffffffff + 1; 0
          4294967295 + 1; 4294967296
          -1 >> 1; -1
          0x80000000 >> 31; 1
          010 + 0b11; 11
          (unsigned char) 321; 65 'A'
          (short) 0x18000; -32768
          (uint16_t) -1; 65535
          '\\n' == 10 && '\\x41' == 'A'; 1
          1 ? 2 : 1 / 0; 2
          0 && 1 / 0; 0
          7 / 2.0; 3.5
          sizeof(long long) + sizeof 1; 12
          (int *) 16 + 1; 0x14
          (short *) 16 - (short *) 4; 6
          ~5 + !5; -6
          """)
  void followsC(String expression, String expected) {
    assertThat(print(expression)).isEqualTo(expected);
  }

  @Property(tries = 200, seed = "6")
  void agreesWithJavaOnInts(@ForAll int a, @ForAll int b, @ForAll int c) {
    String text = String.format("(int) %d * (int) %d + ((int) %d >> 3) ^ ~(int) %d", a, b, c, a);
    assertThat(print(text)).isEqualTo(Integer.toString((a * b + (c >> 3)) ^ ~a));
  }

  @Test
  void readsDeviceRegistersWithNoSideEffect() {
    assertThat(print("port.STATUS")).isEqualTo("0x0152 {LEVEL = 5}");
    assertThat(print("status.level + *(short *) 0x200002")).isEqualTo("343");
    assertThat(print("port")).isEqualTo("{DATA = 0x00, STATUS = 0x0152}");
  }

  @Test
  void assigns() {
    print("$r3 = 0x9000");
    print("((short *) $r3)[1] += 258");
    assertThat(rig.word(0x9000)).isEqualTo(258);
    assertThat(print("*(short *) 0x9000 @ 2")).isEqualTo("{0, 258}");
  }

  @Test
  void refusesWhatItCannotDo() {
    assertThatThrownBy(() -> print("*0x700000"))
        .hasMessage("Cannot access memory at address 0x00700000");
    assertThatThrownBy(() -> print("(".repeat(500) + "1")).hasMessageContaining("nests deeper");
    assertThatThrownBy(() -> print("1+".repeat(600) + "1")).hasMessageContaining("longer than");
    assertThatThrownBy(() -> print("1 2")).hasMessageContaining("near `2'");
  }

  @Property(tries = 10, seed = "6")
  void anyRunOfTokensGivesAValueOrAnError(@ForAll long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < 2000; i++) {
      String text =
          String.join(
              " ",
              random.ints(1 + random.nextInt(7), 0, WORDS.size()).mapToObj(WORDS::get).toList());
      try {
        assertThat(print(text)).isNotEmpty();
      } catch (DebugException refusal) {
        assertThat(refusal.getMessage()).isNotEmpty();
      }
    }
  }
}
