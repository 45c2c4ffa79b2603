package org.frsim.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.frsim.images.debuginfo.NameText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected addresses are those of sample.ld, and what readelf prints. */
class ElfTest {
  private static final int MACHINE = 18;
  private static final int SECTION_TABLE = 32;
  private static final int PROGRAM_HEADERS = 52;

  private final ByteBuffer elf = ByteBuffer.wrap(Samples.bytes("dwarf5.elf"));

  @ParameterizedTest
  @ValueSource(strings = {"dwarf5.srec", "dwarf5.hex"})
  void loadsWhatObjcopyDoes(String converted) {
    assertThat(Samples.layout(parse())).isEqualTo(Samples.layout(Samples.image(converted)));
    assertThat(Samples.image(converted).entry()).isEqualTo(parse().entry());
  }

  @Test
  void dataIsLoadedInRomButRunsInRam() {
    assertThat(parse().segments())
        .extracting(Segment::address)
        .containsExactly(0xc0400, 0xc04c0, 0xc1000, 0xffff8);
    assertThat(parse().sections())
        .contains(
            new Section(".data", 0x40000, 0xc1000, 16, false, true),
            new Section(".bss", 0x40010, 0x40010, 12, false, false));
  }

  @Test
  void takesTheMachineNumberOfOlderTools() {
    elf.putChar(MACHINE, (char) 0x3330);
    assertThat(parse().entry()).hasValue(0xc0434);
  }

  @Test
  void loadsWholeSegmentsWithoutSectionHeaders() {
    elf.putInt(SECTION_TABLE, 0);
    assertThat(parse().segments())
        .extracting(Segment::address)
        .containsExactly(0xc0000, 0xc1000, 0xffff8);
    assertThat(parse().symbols().all()).isEmpty();
  }

  @Test
  void losesNoCodeToADamagedSectionHeader() {
    int sizeOfText = elf.getInt(SECTION_TABLE) + 40 + 20;
    elf.putInt(sizeOfText, 2);
    assertThat(parse().segments().get(0).contains(0xc0480)).isTrue();
  }

  @Test
  void refusesAnotherCpu() {
    elf.put(5, (byte) 1).putChar(MACHINE, (char) 0x3e00);
    assertThatThrownBy(this::parse).hasMessageContainingAll("a.elf", "another CPU", "x86-64", "62");
  }

  @Test
  void refusesAnObjectFile() {
    elf.putChar(16, (char) 1);
    assertThatThrownBy(this::parse).hasMessageContaining("link it first");
  }

  @Test
  void refusesEveryCut() {
    for (int length = 4; length < elf.capacity(); length += 7) {
      byte[] cut = Arrays.copyOf(elf.array(), length);
      assertThatThrownBy(() -> Image.parse("a.elf", cut))
          .hasMessageContainingAll("a.elf", "cut short", length + " bytes");
    }
  }

  @Test
  void refusesASegmentThatWrapsAround() {
    elf.putInt(PROGRAM_HEADERS + 12, -16);
    assertThatThrownBy(this::parse).hasMessageContaining("0xfffffff0 run past the last address");
  }

  @Test
  void tellsFirmwareFromAStockLink() {
    assertThat(parse().isHostedProgram()).isFalse();
    elf.putInt(PROGRAM_HEADERS + 12, 0x10000 - 0x400);
    assertThat(parse().isHostedProgram()).as("with vectors of its own").isFalse();
    int typeOfThirdSegment = PROGRAM_HEADERS + 64;
    elf.putInt(typeOfThirdSegment, 0);
    assertThat(parse().isHostedProgram()).isTrue();
    Image vector = Image.raw("vector", new byte[4], 0xffffc);
    assertThat(new Program(List.of(parse(), vector)).isHosted()).isFalse();
  }

  @Test
  void findsSymbolsBothWays() {
    Symbols symbols = parse().symbols();
    assertThat(symbols.named("sum"))
        .contains(new Symbol("sum", 0xc0400, 52, Symbol.Kind.FUNCTION, true));
    assertThat(symbols.named("stack_top").orElseThrow().address()).isEqualTo(0x42000);
    assertThat(symbols.describe(0xc0434)).contains("start");
    assertThat(symbols.describe(0xc0432)).contains("sum+0x32");
    assertThat(symbols.describe(0x40015)).contains("total+0x1");
    assertThat(symbols.describe(0x42000)).isEmpty();
    assertThat(symbols.describe(0xc0490)).isEmpty();
  }

  @Test
  void keepsEscapeSequencesInNamesFromTheTerminal() {
    assertThat(NameText.at(new byte[] {'a', 27, '[', '\n', 0, 'b'}, 0, 6)).isEqualTo("a?[?");
  }

  private Image parse() {
    return Image.parse("a.elf", elf.array());
  }
}
