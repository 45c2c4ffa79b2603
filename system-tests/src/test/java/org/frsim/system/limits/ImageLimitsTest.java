package org.frsim.system.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.refusal;
import static org.frsim.system.limits.Limits.sparse;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageLimitsTest {
  private static final int SECTION_HEADER_BYTES = 40;
  private static final int SYMBOL_BYTES = 16;

  @TempDir Path directory;

  @Test
  void sizeOfAFileAndOfAllTogether() throws IOException {
    int limit = limit("An image file");
    Path whole = sparse(directory.resolve("whole"), limit + 1);
    assertThat(refusal("info", whole + "@0")).contains("whole", "limit");
    assertThat(refusal("info", "/dev/zero")).contains("limit");
    Path half = sparse(directory.resolve("half"), limit / 2 + 1);
    assertThat(refusal("run", half + "@0", half + "@0x10000000")).contains("limit");
  }

  @Test
  void addressRanges() throws IOException {
    int limit = limit("Separate address ranges");
    capped("info", records(limit, 2)).run().check();
    assertThat(refusal("info", records(limit + 1, 2))).contains("address ranges");
  }

  @Test
  void dataRecords() throws IOException {
    int limit = limit("Data records");
    assertThat(refusal("info", records(limit + 1, 1))).contains("" + (limit + 1), "data records");
  }

  @Test
  void lengthOfALine() throws IOException {
    Path file = records(1, 1);
    Files.writeString(
        file, Files.readString(file) + "S1" + "0".repeat(limit("Characters in a line of such")));
    assertThat(refusal("info", file)).contains("longer than any record");
  }

  @Test
  void programHeaders() throws IOException {
    int count = limit("Program headers") + 1;
    ByteBuffer elf = withRoom(Project.demo("hello"), 32 * count).putShort(44, (short) count);
    assertThat(refusal("info", write(elf))).contains(count + " program headers");
  }

  @Test
  void symbols() throws IOException {
    int limit = limit("Symbols in an ELF file");
    assertThat(infoWithCopiesOfLastSymbol(Project.demo("hello"), limit + 1))
        .containsPattern("symbols: +" + limit + "\n");
  }

  @Test
  void namesOfAllSymbols() throws IOException {
    int length = limit("Bytes in a symbol's name");
    int fitting = limit("The names of all") / length;
    Path elf = directory.resolve("named.elf");
    Tool.of(
            "fr30-elf-objcopy",
            "--add-symbol",
            "n".repeat(length) + "=1",
            Project.demo("hello"),
            elf)
        .run()
        .check();

    assertThat(infoWithCopiesOfLastSymbol(elf, fitting + 1))
        .containsPattern("symbols: +" + fitting + "\n");
  }

  @Test
  void lengthOfAName() {
    String name = "n".repeat(limit("Bytes in a symbol's name"));
    Path elf =
        Project.compile(directory, "long", "int " + name + "x; int main(void) { return 0; }");
    assertThat(capped("info", "--symbols", elf).run().check().out()).contains(" " + name + "\n");
  }

  @Test
  void sizeOfADebugSection() throws IOException {
    Path zeros = sparse(directory.resolve("zeros"), limit("One section of debug") + 1);
    Path elf = directory.resolve("big.elf");
    Tool.of(
            "fr30-elf-objcopy",
            "--update-section",
            ".debug_line=" + zeros,
            Project.demo("hello"),
            elf)
        .run()
        .check();
    Result result = capped("run", elf, "--coverage", directory.resolve("lcov")).run();
    assertThat(result.err()).contains(".debug_line", "limit");
    assertThat(capped("run", elf).run().check().out()).startsWith("Hello");
  }

  /** S-records of one zero byte each. */
  private Path records(int count, int stride) throws IOException {
    Path file = directory.resolve("records.mhx");
    HexFormat hex = HexFormat.of();
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int address = 0; address < count * stride; address += stride) {
        int sum = 5 + address + (address >> 8) + (address >> 16);
        out.write("S205" + hex.toHexDigits(address, 6) + "00" + hex.toHexDigits(~sum, 2) + "\n");
      }
      out.write("S804000000FB\n");
    }
    return file;
  }

  private String infoWithCopiesOfLastSymbol(Path file, int copies) throws IOException {
    int added = SYMBOL_BYTES * copies;
    ByteBuffer elf = withRoom(file, added);
    int header = elf.getInt(32);
    while (elf.getInt(header + 4) != 2) {
      header += SECTION_HEADER_BYTES;
    }
    int last = elf.getInt(header + 16) + elf.getInt(header + 20) - SYMBOL_BYTES;
    for (int at = elf.limit() - added; at < elf.limit(); at += SYMBOL_BYTES) {
      elf.put(at, elf, last, SYMBOL_BYTES);
    }
    elf.putInt(header + 16, elf.limit() - added).putInt(header + 20, added);
    return capped("info", write(elf)).run().check().out();
  }

  private static ByteBuffer withRoom(Path file, int room) throws IOException {
    byte[] elf = Files.readAllBytes(file);
    return ByteBuffer.wrap(Arrays.copyOf(elf, elf.length + room));
  }

  private Path write(ByteBuffer elf) throws IOException {
    byte[] bytes = new byte[elf.limit()];
    elf.get(0, bytes);
    return Files.write(directory.resolve("changed.elf"), bytes);
  }
}
