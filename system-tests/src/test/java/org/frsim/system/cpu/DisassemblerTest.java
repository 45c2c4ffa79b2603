package org.frsim.system.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The disassembler against GNU objdump. */
class DisassemblerTest {
  private static final int WORDS = 1 << 16;
  private static final int STRIDE = 8;
  private static final int ORIGIN = 0x100000;
  private static final Pattern LINE =
      Pattern.compile("^ *(\\p{XDigit}+):\t[^\t\n]*\t(.*)$", Pattern.MULTILINE);

  @Test
  void agreesOnEveryFirstWord(@TempDir Path directory) throws IOException {
    // Each word is followed by three one-word instructions, which serve as its extension if it has
    // one.
    ByteBuffer code = ByteBuffer.allocate(WORDS * STRIDE);
    for (int word = 0; word < WORDS; word++) {
      code.putShort((short) word)
          .putShort((short) 0xA612)
          .putShort((short) 0xC345)
          .putShort((short) 0x9FA0);
    }
    Path file = Files.write(directory.resolve("words.bin"), code.array());

    Map<Integer, String> theirs =
        byAddress(
            Tool.of("fr30-elf-objdump", "-D", "-z", "-b", "binary", "-m", "fr30", "-EB")
                .with("--adjust-vma=" + ORIGIN, file));
    Map<Integer, String> ours = byAddress(Project.frsim("disasm", file + "@" + ORIGIN));

    List<String> differences = new ArrayList<>();
    for (int word = 0; word < WORDS; word++) {
      int address = ORIGIN + word * STRIDE;
      assertThat(theirs.containsKey(address)).isTrue();
      if (!theirs.get(address).equals(ours.get(address))) {
        differences.add(
            String.format("%04x: '%s', not '%s'", word, ours.get(address), theirs.get(address)));
      }
    }
    assertThat(differences).isEmpty();
    assertThat(ours.keySet().equals(theirs.keySet())).as("the same instruction lengths").isTrue();
  }

  private static Map<Integer, String> byAddress(Tool disassembler) {
    return LINE.matcher(disassembler.run().check().out())
        .results()
        .collect(
            Collectors.toMap(
                line -> Integer.parseInt(line.group(1), 16), line -> line.group(2).strip()));
  }
}
