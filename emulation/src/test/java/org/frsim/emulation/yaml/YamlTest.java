package org.frsim.emulation.yaml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTest {
  @Test
  void aMergeKeyInheritsEntriesThatTheMapDoesNotGive() {
    Node root =
        Yaml.parse(
            "a",
            "{a: &a {x: 1, y: 1}, b: &b {x: 2, z: 2}, c: {y: 3.0, <<: [*a, *b]}}"
                .getBytes(StandardCharsets.UTF_8));
    assertThat(root.get("c").entries())
        .map(entry -> entry.name() + entry.value().number(0, 9))
        .containsExactlyInAnyOrder("x1", "y3", "z2");
  }

  @Test
  void advisesQuotesForATextWithAColon() {
    assertThatThrownBy(
            () -> Yaml.parse("a", "- expect: link: 100".getBytes(StandardCharsets.UTF_8)))
        .hasMessageStartingWith("a:1: ")
        .hasMessageContaining("in quotes");
  }

  private static Node parse(String text) {
    return Yaml.parse("a.yaml", text.getBytes(UTF_8));
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(YamlException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsEveryEncodingAndLineEndAlike(String charset) {
    for (String mark : List.of("", "\uFEFF")) {
      Node root =
          Yaml.parse(
              "a.yaml",
              (mark + "\r\nName: é\r\n\r\nsize: 0x1_0\r\n").getBytes(Charset.forName(charset)));
      assertThat(root.get("name").text()).isEqualTo("é");
      assertThat(root.get("size").number(0, 99)).isEqualTo(16);
      assertThat(root.get("size").where()).isEqualTo("a.yaml:4");
    }
  }

  @Test
  void namesTheLineAndTheCause() {
    assertRefused("a: 1\nb: [1\nc: 2", "a.yaml:3: not valid YAML");
    assertRefused("a: 1\nA: 2", "a.yaml:2: 'A' is already given on line 1");
    assertRefused("a: 1\n---\nb: 2", "a.yaml:2: a second document");
    assertRefused("a:\u00a01\nb: 2", "no-break space");
    assertRefused("a: *b", "no anchor is named 'b'");
    assertRefused("a: 1\nb: \u001b", "a.yaml:2: has the control character U+001B");
    assertRefused("# nothing", "is empty");
    assertThatThrownBy(() -> Yaml.parse("a.yaml", "a: 1\nb: é.".getBytes(ISO_8859_1)))
        .hasMessageContaining("a.yaml:2: is not UTF-8");
    assertThatThrownBy(() -> parse("010").number(0, 99)).hasMessageContaining("leading zero");
  }

  @Test
  void refusesWhatIsPastALimit() {
    assertThat(parse("[".repeat(32) + "]".repeat(32)).isList()).isTrue();
    assertRefused("[".repeat(100_000), "32 levels");
    assertRefused("#".repeat(Yaml.MAX_BYTES + 1), "1 MiB");
    StringBuilder bomb = new StringBuilder("a0: &a0 x\n");
    for (int i = 1; i < 30; i++) {
      bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertRefused(bomb.toString(), "100000 values");
  }

  @Test
  void textThatIsNotInAFileCannotNameOne() {
    assertThatThrownBy(() -> parse("secret.bin").path())
        .hasMessageContaining("cannot name the file");
  }

  @Property(tries = 200, seed = "1")
  void anyTextSurvivesBeingWrittenAndReadAgain(@ForAll String text) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints().forEach(c -> escaped.append("\\U%08x".formatted(c)));
    Node first = parse("{key: [\"" + escaped + "\", ~]}");
    List<Node> again = parse(first.toString()).get("key").list();
    assertThat(again.get(0).text()).isEqualTo(text);
    assertThat(again.get(1).isNull()).isTrue();
  }
}
