package org.frsim.debug.dap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TerminalTextTest {
  private static final String SAMPLE =
      "\033[2J\033[1;31mré\033[0m \033]0;title\007日\033(B\033]8;;x\033\\本\r\n";

  @Test
  void escapeSequencesGoAndColoursStayOnlyIfWanted() {
    assertThat(convert(SAMPLE, false)).isEqualTo("ré 日本\n");
    assertThat(convert(SAMPLE, true)).isEqualTo("\033[1;31mré\033[0m 日本\n");
  }

  @Test
  void eachWayOfEndingALineGivesOneLineFeed() {
    assertThat(convert("a\r\nb\n\rc\rd\r\r\n\r\ne\n\n", false)).isEqualTo("a\nb\nc\nd\n\ne\n\n");
  }

  @Test
  void eachLineGetsThePrefix() {
    assertThat(new TerminalText("> ").convert("a\r\nb".getBytes(UTF_8), false))
        .isEqualTo("> a\n> b");
  }

  @Test
  void anUnfinishedSequenceDoesNotSwallowWhatFollows() {
    assertThat(convert("\033]title\nnext", false)).isEqualTo("\nnext");
    assertThat(convert("\033]" + "x".repeat(1000), false)).hasSizeGreaterThan(700);
  }

  @Test
  void anyBytesGiveTheSameHarmlessTextHoweverTheyAreSplit() {
    Random random = new Random(1);
    byte[] sample = SAMPLE.getBytes(UTF_8);
    for (int round = 0; round < 500; round++) {
      byte[] bytes = sample.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      TerminalText text = new TerminalText("");
      StringBuilder pieces = new StringBuilder();
      for (int start = 0, end; start < bytes.length; start = end) {
        end = Math.min(bytes.length, start + 1 + random.nextInt(3));
        pieces.append(text.convert(Arrays.copyOfRange(bytes, start, end), false));
      }
      assertThat(pieces.toString())
          .isEqualTo(new TerminalText("").convert(bytes, false))
          .doesNotContainPattern("[\\p{Cc}&&[^\\t\\n]]");
    }
  }

  private static String convert(String text, boolean keepColours) {
    return new TerminalText("").convert(text.getBytes(UTF_8), keepColours);
  }
}
