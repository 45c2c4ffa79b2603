package org.frsim.devices.bootrom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.frsim.core.isa.Assembler;
import org.junit.jupiter.api.Test;

/** Holds the ROMs' bytes to their source. {@code make -C firmware/bootrom} makes them again. */
class BootRomSourceTest {
  private static final Path SOURCES = Path.of("../firmware/bootrom");

  @Test
  void mb91403RomIsItsSource() throws IOException {
    byte[] assembled = assemble("mb91403.s", Mb91403BootRom.ADDRESS).bytes();
    assertEquals(RomContents.SIZE, assembled.length);
    assertArrayEquals(assembled, RomContents.read("mb91403.hex"));
  }

  @Test
  void mb91460RomIsItsSource() throws IOException {
    Assembler.Program program = assemble("mb91460.s", Mb91460BootRom.CODE);
    assertEquals(RomContents.SIZE, program.bytes().length);
    assertArrayEquals(program.bytes(), RomContents.read("mb91460.hex"));
    assertTrue(Mb91460BootRom.isListening(program.address("poll")));
    assertFalse(Mb91460BootRom.isListening(program.address("start")));
  }

  /** Carries out the directives that the small assembler lacks, and then runs it. */
  private static Assembler.Program assemble(String file, int origin) throws IOException {
    Map<String, String> constants = new HashMap<>();
    String text = expand(file, constants);
    String source =
        Pattern.compile("\\w+")
            .matcher(text)
            .replaceAll(word -> constants.getOrDefault(word.group(), word.group()));
    Pattern org = Pattern.compile("\\.org\\s+(\\w+)");
    for (var next = org.matcher(source); next.find(); next = org.matcher(source)) {
      String before = source.substring(0, next.start());
      String after = source.substring(next.end());
      String marked = before + "here:" + org.matcher(after).replaceAll("");
      int gap =
          origin
              + Integer.decode(next.group(1))
              - Assembler.assemble(origin, marked).address("here");
      source = before + ".half 0\n".repeat(gap / 2) + after;
    }
    return Assembler.assemble(origin, source);
  }

  private static String expand(String file, Map<String, String> constants) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line : Files.readAllLines(SOURCES.resolve(file))) {
      String statement = line.replaceAll(";.*", "").strip();
      String[] words = statement.split("[\\s,\"]+", -1);
      switch (words[0]) {
        case ".equ" -> constants.put(words[1], words[2]);
        case ".include" -> text.append(expand(words[1], constants));
        default -> text.append(statement).append('\n');
      }
    }
    return text.toString();
  }
}
