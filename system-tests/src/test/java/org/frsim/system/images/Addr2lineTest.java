package org.frsim.system.images;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Section;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debug information against GNU addr2line, on the stb image and font libraries. */
class Addr2lineTest {
  private static final String SOURCE =
      """
      #define STB_IMAGE_IMPLEMENTATION
      #define STB_TRUETYPE_IMPLEMENTATION
      #define STBI_NO_THREAD_LOCALS
      #include "stb_image.h"
      #include "stb_truetype.h"
      int main(void) { return 0; }
      """;

  @ParameterizedTest
  @CsvSource({"-gdwarf-2, -O0", "-gdwarf-3, -O0", "-gdwarf-4, -O1", "-gdwarf-5, -O2"})
  void everyAddressHasTheSameLineAndChainOfInlinedCalls(
      String dwarf, String level, @TempDir Path directory) {
    Path elf =
        Project.compile(directory, "large", SOURCE, dwarf, level, "-I/usr/include/stb", "-lm");
    Image image = Image.read(elf.toString());
    DebugInfo info = new Program(List.of(image)).debugInfo();
    Section text =
        image.sections().stream().filter(s -> s.name().equals(".text")).findFirst().orElseThrow();
    String addresses =
        IntStream.range(0, text.size() / 2)
            .mapToObj(i -> Integer.toHexString(text.address() + 2 * i) + "\n")
            .collect(Collectors.joining());
    String answers = addr2line(elf, addresses, directory);

    int withLines = 0;
    int withoutScope = 0;
    for (String answer : answers.substring(2).split("\n0x", -1)) {
      List<String> lines = answer.replaceAll(" \\(discriminator \\d+\\)", "").lines().toList();
      int address = Integer.parseInt(lines.get(0), 16);
      if (lines.get(2).matches(".*:[?0]")) {
        assertThat(info.lines().at(address)).as(answer).isEmpty();
      } else if (info.scopeAt(address).isEmpty()) {
        // Padding, and a function that GCC folded into its twin, have a line but no scope.
        withoutScope++;
        assertThat(lines.get(2)).endsWith(":" + info.lines().at(address).orElseThrow().line());
      } else {
        assertThat(describe(info, address))
            .as(lines.get(0))
            .isEqualTo(lines.subList(1, lines.size()));
        withLines++;
      }
    }
    assertThat(withLines).isGreaterThan(30_000);
    assertThat(withoutScope).isLessThan(withLines / 200);
    assertThat(info.problems()).isEmpty();
  }

  private static String addr2line(Path elf, String addresses, Path directory) {
    try {
      Path input = Files.writeString(directory.resolve("addresses"), addresses);
      return Tool.of("fr30-elf-addr2line", "-afi", "-e", elf).input(input).run().check().out();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A function's name and then a place, for each level of inlining from the innermost. */
  private static List<String> describe(DebugInfo info, int address) {
    Line line = info.lines().at(address).orElseThrow();
    Scope scope = info.scopeAt(address).orElseThrow().function();
    List<String> chain = new ArrayList<>(List.of(scope.name(), line.file() + ":" + line.line()));
    while (scope.parent() != null) {
      Scope caller = scope.parent().function();
      chain.addAll(List.of(caller.name(), scope.callFile() + ":" + scope.callLine()));
      scope = caller;
    }
    return chain;
  }
}
