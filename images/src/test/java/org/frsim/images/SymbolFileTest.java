package org.frsim.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SymbolFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
  void readsALinkerMap(String encoding) {
    String text = new String(Samples.bytes("point.mp1"), StandardCharsets.US_ASCII);
    Symbols symbols =
        new SymbolFile("a.mp1", text.getBytes(Charset.forName(encoding)), 0).symbols();
    assertThat(symbols.all())
        .containsExactly(
            new Symbol("sidr0", 0x61, 0, Symbol.Kind.CONSTANT, true, "_sidr0"),
            new Symbol("origin", 0x40000, 8, Symbol.Kind.DATA_LABEL, true, "_origin"),
            new Symbol("_start", 0xc0000, 0x30, Symbol.Kind.CODE_LABEL, true, "__start"),
            new Symbol("main", 0xc0030, 0x18, Symbol.Kind.CODE_LABEL, true, "_main"),
            new Symbol("abs", 0xc0048, 2, Symbol.Kind.CODE_LABEL, true, "_abs"));
  }

  @Test
  void aMapNamesLibraryCodeAndDoesNotHideStaticFunctions() {
    Symbols symbols =
        new Program(List.of(Samples.image("point.abs")))
            .withSymbols(List.of(sample("point.mp1", 0)))
            .symbols();
    assertThat(symbols.describe(0xc0048)).contains("abs");
    assertThat(symbols.describe(0xc0016)).contains("twice");
    assertThat(symbols.all()).filteredOn(symbol -> symbol.name().equals("main")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "         U puts\n000c0400 T add\n000c0420 t next",
        "\na.elf:\n000c0400 00000020 T add\r\n",
        "a.elf:000c0400 T add\t/src/a.c:3",
        "00000000000c0400 T add",
        "puts U\nadd T c0400 20\nb D 40000",
      })
  void readsEachFormOfNm(String text) {
    assertThat(nm(text).describe(0xc0404)).contains("add+0x4");
  }

  @Test
  void demanglesNamesAndKeepsThoseThatAreDemangledAlready() {
    Symbols symbols =
        nm("000c0400 T _ZN3hal4Port4sendEi\n000c0420 T hal::Port::open(int, char const*)");
    assertThat(symbols.describe(0xc0400)).contains("hal::Port::send(int)");
    assertThat(symbols.named("_ZN3hal4Port4sendEi"))
        .isPresent()
        .isEqualTo(symbols.named("hal::Port::send"));
    assertThat(symbols.named("hal::Port::open").map(Symbol::address)).contains(0xc0420);
  }

  @ParameterizedTest
  @CsvSource({
    "'000c0400 T a\nnonsense', 'a.txt, line 2: this is not a line of nm'",
    "hello, 'a.txt, line 1: this is not an ELF file'",
    "1000c0400 T a, 'a.txt, line 1: 1000c0400 does not fit'",
    "'', 'a.txt: it lists no symbols'",
    "SOFTUNE Linker Control List, 'a.txt, line 1: the map ends without'"
  })
  void namesThePlaceAndCauseOfAnError(String text, String message) {
    assertThatThrownBy(() -> nm(text))
        .isInstanceOf(ImageException.class)
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource({"dwarf2.elf, sum", "dwarf5.elf, sum", "point.abs, twice"})
  void anOffsetMovesSymbolsLinesAndFunctions(String file, String function) {
    Program linked = Program.NONE.withSymbols(List.of(sample(file, 0)));
    Program moved = Program.NONE.withSymbols(List.of(sample(file, 0x100000)));
    int address = linked.symbols().named(function).orElseThrow().address();
    assertThat(moved.symbols().describe(address + 0x100000)).contains(function);
    assertThat(moved.debugInfo().instancesOf(function))
        .extracting(Scope::entry)
        .contains(address + 0x100000);
    assertThat(moved.debugInfo().lines().at(address + 0x100000).map(Line::line))
        .isPresent()
        .isEqualTo(linked.debugInfo().lines().at(address).map(Line::line));
    assertThat(moved.segments()).isEmpty();
  }

  @Test
  void anOffsetMayBeNegative(@TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("names"), "000c0400 T add");
    assertThat(SymbolFile.read(file + "@-0x400").symbols().describe(0xc0000)).contains("add");
  }

  private static SymbolFile sample(String name, int offset) {
    return new SymbolFile(name, Samples.bytes(name), offset);
  }

  private static Symbols nm(String text) {
    return new SymbolFile("a.txt", text.getBytes(StandardCharsets.UTF_8), 0).symbols();
  }
}
