package org.frsim.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class QuickParserTest {
  @Property(seed = "1", tries = 600, maxDiscardRatio = 20)
  void readsWhatItAcceptsAsTheParserDoes(
      @ForAll("calls") List<String> words, @ForAll boolean many) {
    String[] arguments = Stream.concat(Stream.of("go"), words.stream()).toArray(String[]::new);
    Recorder plain = new Recorder(many);
    List<String> operands = QuickParser.read(plain, arguments);
    Assume.that(operands != null);
    plain.execute(operands);

    Recorder parsed = new Recorder(many);
    Console console =
        new Console(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), System.err, false);

    assertThat(new Parser(Map.of("go", parsed), "1").execute(arguments, console)).isZero();
    assertThat(plain.seen).isEqualTo(parsed.seen);
  }

  @Provide
  Arbitrary<List<String>> calls() {
    return Arbitraries.of(
            "--flag",
            "--value",
            "--value=x",
            "a",
            "b c",
            "@file",
            "x=y",
            "\"q\"",
            "${user.home}",
            "",
            "go",
            "true",
            "--",
            "-h")
        .list()
        .ofMaxSize(5);
  }

  private static final class Recorder implements Command {
    final List<Object> seen = new ArrayList<>();

    private final Option flag = Option.flag("--flag", "A flag.");
    private final Option value = Option.value("--value", "X", "A value.");
    private final boolean many;

    Recorder(boolean many) {
      this.many = many;
    }

    @Override
    public Usage usage() {
      return new Usage("Records.", "WORD", "A word.", 0, many ? Integer.MAX_VALUE : 1);
    }

    @Override
    public List<Option> options() {
      return List.of(flag, value);
    }

    @Override
    public int execute(List<String> operands) {
      seen.addAll(List.of(operands, flag.isSet(), value.texts()));
      return 0;
    }
  }
}
