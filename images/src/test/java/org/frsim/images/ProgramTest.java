package org.frsim.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramTest {
  @TempDir Path directory;

  @Test
  void joinsImagesInAddressOrder() throws IOException {
    String elf = file("a@b.elf", Samples.bytes("dwarf5.elf"));
    String raw = file("raw.bin", new byte[] {1, 2});
    Program program = Program.read(List.of(raw + "@0xC04be", elf, raw + "@16"));
    assertThat(program.segments())
        .extracting(Segment::address)
        .containsExactly(16, 0xc0400, 0xc04be, 0xc04c0, 0xc1000, 0xffff8);
    assertThat(program.entry()).hasValue(0xc0434);
    assertThat(program.symbols().describe(0xc0400)).contains("sum");
  }

  @Test
  void namesBothSidesOfAnOverlap() {
    List<Image> images =
        List.of(Samples.image("dwarf5.hex"), Image.raw("b.bin", new byte[1], 0xc0411));
    assertThatThrownBy(() -> new Program(images))
        .hasMessage("b.bin: overlaps dwarf5.hex, line 3 at 0x000c0411");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "c0000", "0100", "0x", "0x100000000", "-1"})
  void refusesADoubtfulAddress(String address) throws IOException {
    String raw = file("raw.bin", new byte[1]);
    assertThatThrownBy(() -> Image.read(raw + "@" + address))
        .hasMessageContaining("not a 32-bit address");
  }

  @Test
  void pointsFromSoftunesOwnFormatsToItsSRecords() throws IOException {
    String abs = file("SAMPLE.ABS", new byte[] {(byte) 0x80, 0, 1, 2});
    assertThatThrownBy(() -> Image.read(abs)).hasMessageContainingAll(abs, ".mhx");
  }

  @Test
  void refusesWhatIsNoImage() throws IOException {
    String empty = file("empty", new byte[0]);
    assertThatThrownBy(() -> Image.read(empty)).hasMessageEndingWith("the file is empty");
    assertThatThrownBy(() -> Image.read(empty + "x")).hasMessage(empty + "x: no such file");
    assertThatThrownBy(() -> Image.read(directory.toString())).hasMessageContaining("directory");
    try (RandomAccessFile sparse = new RandomAccessFile(empty, "rw")) {
      sparse.setLength(Image.MAX_BYTES + 1);
    }
    assertThatThrownBy(() -> Image.read(empty)).hasMessageContaining("limit of 128 MiB");
  }

  private String file(String name, byte[] content) throws IOException {
    return Files.write(directory.resolve(name), content).toString();
  }
}
