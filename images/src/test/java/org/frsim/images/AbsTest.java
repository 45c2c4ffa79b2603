package org.frsim.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Frame;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Location;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbsTest {
  private static final String SOURCE = "C:/Work/Point/src/point.c";

  private final Image image = parse(AbsBuilder.sample());
  private final DebugInfo info = new Program(List.of(image)).debugInfo();

  /** Other modules' tests use the resource. */
  @Test
  void theResourceIsWhatTheBuilderWrites() {
    assertThat(Samples.bytes("point.abs")).isEqualTo(AbsBuilder.sample().build());
  }

  @Test
  void loadsBytesAndNamesItsChipAndEntry() {
    assertThat(image.segments())
        .map(segment -> List.of(segment.address(), segment.bytes().length))
        .containsExactly(List.of(0xc0000, 0x4a), List.of(0xc004c, 4));
    assertThat(image.segments().get(1).bytes()).asString().isEqualTo("FR7\0");
    assertThat(image.chip()).contains("MB91403");
    assertThat(image.entry()).hasValue(0xc0000);
    assertThat(image.warnings()).isEmpty();
    assertThat(image.sections())
        .containsExactly(
            new Section("DATA", 0x40000, 0x40000, 8, false, false),
            new Section("INIT", 0x40008, 0xc004c, 4, false, true),
            new Section("CODE", 0xc0000, 0xc0000, 0x4a, true, true));
  }

  @Test
  void hasSymbolsUnderTheirCAndAssemblerNames() {
    Symbols symbols = image.symbols();
    assertThat(symbols.describe(0xc0018)).contains("twice+0x2");
    assertThat(symbols.describe(0xc0048)).contains("__STD_LIB_abs");
    assertThat(symbols.describe(0x4000b)).contains("label+0x3");
    assertThat(symbols.named("_main")).isPresent().isEqualTo(symbols.named("main"));
    assertThat(symbols.named("_start")).isPresent().isEqualTo(symbols.named("__start"));
  }

  @Test
  void hasLinesAndFunctions() {
    assertThat(info.lines().at(0xc001e)).contains(new Line(0xc001c, 0xc0022, SOURCE, 9, true));
    assertThat(info.breakpointLines("POINT.C", 13))
        .extracting(Line::address)
        .containsExactly(0xc0034);
    assertThat(info.instancesOf("twice").get(0).type()).hasToString("int (int)");
    assertThat(info.problems()).isEmpty();
  }

  @Test
  void hasVariablesAndTypes() {
    Scope twice = info.scopeAt(0xc0022).orElseThrow();
    Variable n = info.variable("n", twice).orElseThrow();
    assertThat(n.isParameter()).isTrue();
    assertThat(n.locate(new FrameAt(0xc0022))).isEqualTo(new Location.InMemory(0x1008));
    assertThat(n.locate(new FrameAt(0xc0018)))
        .as("in the prologue")
        .isInstanceOf(Location.Unavailable.class);
    assertThat(info.variable("result", twice).orElseThrow().locate(new FrameAt(0xc0022)))
        .isEqualTo(new Location.InMemory(0xffc));
    assertThat(info.variable("label", null).orElseThrow().type()).hasToString("char [4]");
    assertThat(info.type("text").orElseThrow().target()).hasToString("const char *");
    assertThat(info.type("struct point").orElseThrow().members())
        .map(
            member ->
                member.name()
                    + "@"
                    + member.offset()
                    + "."
                    + member.bitOffset()
                    + ":"
                    + member.bitSize())
        .containsExactly("x@0.0:0", "y@2.0:0", "flags@4.2:3");
  }

  @Test
  void findsWindowsPathsUnderASourceDirectoryInAnyCase(@TempDir Path root) throws IOException {
    Files.createFile(root.resolve("point.c"));
    Path wanted =
        Files.createFile(Files.createDirectories(root.resolve("old/SRC")).resolve("Point.C"));
    DebugInfo found = new Program(List.of(image)).withSourceDirectories(List.of(root)).debugInfo();
    assertThat(found.lines().files()).containsExactly(wanted.toString());
    assertThat(found.instancesOf("main").get(0).file()).isEqualTo(wanted.toString());
  }

  @Test
  void skipsAnUnknownRecordWithOneWarning() {
    Image odd = parse(AbsBuilder.sample().insertAfterHeader(0xa7).insertAfterHeader(0xa7));
    assertThat(Samples.layout(odd)).isEqualTo(Samples.layout(image));
    assertThat(odd.warnings())
        .singleElement()
        .asString()
        .startsWith("a.abs, record 0xa7 at byte ")
        .contains("skipped");
  }

  @Test
  void doesNotGuessATypeThatAnUnknownRecordMayModify() {
    Image odd =
        parse(
            AbsBuilder.sample(
                "MB91403", abs -> abs.symbol(1, AbsBuilder.INT, "odd", "02", 1, 4, 0).add(0xc9)));
    DebugInfo read = new Program(List.of(odd)).debugInfo();
    assertThat(read.variable("odd", null)).isEmpty();
    assertThat(odd.symbols().named("odd").map(Symbol::address)).contains(0x40004);
    assertThat(read.problems())
        .singleElement()
        .asString()
        .contains("module point", "not understood");
  }

  @Test
  void damageIsAnErrorBeforeTheDebugPartAndAWarningInIt() {
    byte[] bytes = AbsBuilder.sample().build();
    assertThatThrownBy(() -> Image.parse("a.abs", Arrays.copyOf(bytes, 100)))
        .hasMessageContaining("truncated");
    bytes[bytes.length - 10]++;
    assertThat(Image.parse("a.abs", bytes).warnings())
        .singleElement()
        .asString()
        .contains("bad checksum");
    bytes[30]++;
    assertThatThrownBy(() -> Image.parse("a.abs", bytes))
        .hasMessageStartingWith("a.abs, record 0x82 at byte 16: bad checksum");
  }

  @Test
  void refusesAProgramForAnotherFamily() {
    assertThatThrownBy(() -> parse(AbsBuilder.sample("MB90F352", abs -> {})))
        .hasMessageContaining("MB90F352, which has no FR CPU");
  }

  @Property(tries = 300, seed = "1")
  void aRecordWithAnyContentLeavesTheImageUsable(@ForAll byte type, @ForAll byte[] body) {
    Image odd =
        parse(
            AbsBuilder.sample(
                "MB91403",
                abs -> abs.add(0xb0 + Math.floorMod(type, 0x29), HexFormat.of().formatHex(body))));
    assertThat(new Program(List.of(odd)).debugInfo().functions()).hasSizeLessThanOrEqualTo(2);
    assertThat(odd.symbols().named("__start")).isPresent();
  }

  private static Image parse(AbsBuilder builder) {
    return Image.parse("a.abs", builder.build());
  }

  private record FrameAt(int pc) implements Frame {
    @Override
    public OptionalInt register(int number) {
      return number == 14 ? OptionalInt.of(0x1000) : OptionalInt.empty();
    }

    @Override
    public OptionalInt cfa() {
      return OptionalInt.empty();
    }

    @Override
    public OptionalInt memory(int address, int size) {
      return OptionalInt.empty();
    }
  }
}
