package org.frsim.system.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Board files and scenarios. */
class YamlLimitsTest {
  @TempDir Path directory;

  @Test
  void sizeNestingAndAliases() throws IOException {
    int depth = limit("Levels of nesting in YAML") + 1;
    StringBuilder laughs = new StringBuilder("a0: &a0 x\n");
    for (int i = 1; i < 30; i++) {
      laughs.append("a%d: &a%1$d [*a%d, *a%2$d, *a%2$d]\n".formatted(i, i - 1));
    }
    assertBothRefuse("#".repeat(limit("A YAML file") + 1), "limit of 1 MiB");
    assertBothRefuse("[".repeat(depth) + "x" + "]".repeat(depth), "nesting");
    assertBothRefuse("[".repeat(limit("A YAML file")), "nesting");
    assertBothRefuse(laughs.toString(), limit("Values in YAML") + " values");
  }

  @Test
  void chainOfExtends() throws IOException {
    int limit = limit("Files in a chain");
    for (int i = 0; i <= limit; i++) {
      Files.writeString(
          directory.resolve(i + ".yaml"), "extends: " + (i == limit ? "mb91403" : i + 1 + ".yaml"));
    }
    assertThat(refusal("demo", "hello", "--board", directory.resolve("0.yaml")))
        .contains("limit of " + limit);
  }

  @Test
  void numbersOfBoardsAndParts() throws IOException {
    int boards = limit("Boards in a file");
    int parts = limit("Parts in a section");
    int count = limit("A stub register");
    assertThat(boardRefusal("boards: " + entries(boards + 1, "{extends: mb91403}")))
        .contains("limit of " + boards);
    assertThat(chipRefusal("leds: " + entries(parts + 1, "{pin: PA0}")))
        .contains("limit of " + parts);
    assertThat(chipRefusal("registers: {a: {address: 0x2000, count: " + (count + 1) + "}}"))
        .contains("to " + count);
  }

  @Test
  void sizesOfParts() throws IOException {
    int one = limit("One memory");
    String memory = "%s: {type: %s, size: %d, chip-select: %d, address: 0x%4$d0000000}";
    assertThat(chipRefusal("memories: {" + memory.formatted("a", "ram", 2 * one, 6) + "}"))
        .contains((one >> 20) + " MiB");
    int flash = limit("One flash memory");
    assertThat(chipRefusal("memories: {" + memory.formatted("a", "flash", 2 * flash, 6) + "}"))
        .contains((flash >> 20) + " MiB");
    String three =
        IntStream.of(5, 6, 7)
            .mapToObj(select -> memory.formatted("m" + select, "ram", one, select))
            .collect(Collectors.joining(", ", "{", "}"));
    assertThat(boardRefusal("extends: fr71\nmemories: " + three))
        .contains((limit("The memories of a board file") >> 20) + " MiB");
    int device = limit("The addresses of a plug-in");
    assertThat(
            chipRefusal("devices: {a: {class: A, address: 0x3000000, size: " + 2 * device + "}}"))
        .contains((device >> 20) + " MiB");
  }

  @Test
  void theLargestBoardRunsUnderTheCap() throws IOException {
    String memory =
        "m%1$d: {type: ram, size: "
            + limit("One memory")
            + ", chip-select: %1$d, address: 0x%1$d0000000}";
    Path board =
        write(
            "extends: mb91403\nmemories: {"
                + memory.formatted(6)
                + ", "
                + memory.formatted(7)
                + "}");
    capped("demo", "hello", "--board", board).run().check();
  }

  @Test
  void patterns() throws IOException {
    String tooLong = "a".repeat(limit("Characters in a scenario's pattern") + 1);
    assertThat(failure(scenario("match: " + tooLong))).contains("longer than the limit");
    assertThat(failure(scenario("match: '(.*)*(.*)*(.*)*(.*)*\\1\\2\\3\\4x'")))
        .contains("backtracks too much");
  }

  @Test
  void lengthOfAMatch() throws IOException {
    int limit = limit("Bytes that a pattern can match");
    String source =
        """
        #include <unistd.h>
        static void put(int count, const char *what) {
          while (count--) {
            write(1, what, 1);
            for (volatile int i = 0; i < 1000; i++) {}
          }
        }
        int main(void) {
          put(1, "<"), put(LIMIT - 2, "x"), put(1, ">");
          put(1, "<"), put(2 * LIMIT, "x"), put(1, ">");
        }
        """;
    Project.compile(directory, "slow", source, "-DLIMIT=" + limit);

    assertThat(failure("version: 1\nimage: slow.elf\nsteps:\n- match: <x+>\n- match: <x+>"))
        .contains("file.yaml:5: match", "exited with status 0");
  }

  private void assertBothRefuse(String text, String cause) throws IOException {
    assertThat(boardRefusal(text)).contains("file.yaml", cause);
    assertThat(failure(text)).contains(cause);
  }

  private static String entries(int count, String value) {
    return IntStream.range(0, count)
        .mapToObj(i -> "n" + i + ": " + value)
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static String scenario(String step) {
    return "version: 1\nimage: '" + Project.demo("tasks") + "'\nsteps:\n- " + step;
  }

  private String failure(String scenario) throws IOException {
    return capped("test", write(scenario)).run().check(1).out();
  }

  private String chipRefusal(String text) throws IOException {
    return boardRefusal("extends: mb91403\n" + text);
  }

  private String boardRefusal(String text) throws IOException {
    return refusal("demo", "hello", "--board", write(text));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(directory.resolve("file.yaml"), text);
  }
}
