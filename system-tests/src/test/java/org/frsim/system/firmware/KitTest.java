package org.frsim.system.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.api.Board;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds firmware as a user does, from a copy of the hello demo's Makefile. */
class KitTest {
  /** One directory for all, so that the kit is compiled once. */
  @TempDir private static Path project;

  private static final String INCLUDES =
      """
      #include <stdio.h>
      #include <stdlib.h>
      #include "bytes.h"
      #include "dma.h"
      #include "gpio.h"
      #include "irq.h"
      #include "print.h"
      #include "system.h"
      #include "timer.h"
      #include "uart.h"
      """;

  @BeforeAll
  static void copyMakefile() throws IOException {
    Files.copy(Project.demo("hello").resolveSibling("Makefile"), project.resolve("Makefile"));
  }

  @Test
  void printAgreesWithTheCLibraryWhichAlsoWorks() throws IOException {
    String source =
        """
        #define CASES "%d %05d %-4u|%08lx %c%3s 100%%\\n", -2147483647 - 1, -42, 7u, 0xBEEFul, 'x', "y"
        int main(void) {
          print(CASES);
          printf(CASES);
          char *cut = malloc(4);
          printf("%u %s %d\\n", (unsigned)format(cut, 4, "%s", "abcdef"), cut, !malloc(70000));
          exit(3);
        }
        """;

    assertThat(run(source, "").check(3).out())
        .isEqualTo("-2147483648 -0042 7   |0000beef x  y 100%\n".repeat(2) + "3 abc 1\n");
  }

  @Test
  void driversKeepEveryRuleAndStartUpSurvivesASoftwareReset() throws IOException {
    String source =
        """
        static NOT_CLEARED unsigned boots;
        static IN_DRAM uint32_t copy[3];
        static char text[] __attribute__((aligned(4))) = "by the DMAC";
        static volatile unsigned ticks;
        static void tick(void) { timer_clear(1); ticks++; }
        static IN_RAM int twice(int n) { return 2 * n; }
        int main(void) {
          irq_attach(IRQ_TIMER0 + 1, 20, tick);
          timer_start(1, 1000);
          delay_us(20500);
          timer_stop(1);
          dma_copy(4, copy, text, 3);
          memmove(text + 1, text, 6);
          print("%u ticks, %s, %s, %d\\n", ticks, (char *)copy, text, twice(boots));
          delay_us(1000);
          if (boots++ == 0) system_reset();
          return 0;
        }
        """;

    assertThat(run(source, "").check().out())
        .isEqualTo(
            "20 ticks, by the DMAC, bby theDMAC, 0\n20 ticks, by the DMAC, bby theDMAC, 2\n");
  }

  /** Each pin is first an output that is high, which must no longer hide the level outside. */
  @Test
  void pinsOfBothPortsBecomeInputsAndAreRead() throws IOException {
    String source =
        """
        static const int pins[] = {GPIO_PA(0), GPIO_PA(3), GPIO_PB(0), GPIO_PB(8), GPIO_PB(21)};
        static void show(void) {
          for (int i = 0; i < 5; i++) print(i < 4 ? "%d" : "%d;", gpio_read(pins[i]));
        }
        int main(void) {
          for (int i = 0; i < 5; i++) { gpio_write(pins[i], true); gpio_output(pins[i]); }
          for (int i = 0; i < 5; i++) gpio_input(pins[i]);
          for (;;) { uart_get(0); show(); }
        }
        """;
    List<String> pins = List.of("PA0", "PA3", "PB0", "PB8", "PB21");

    try (Board board = Board.builder().strict(true).image(build(source)).build()) {
      for (String levels : List.of("00000", "10101", "01011", "11111")) {
        for (int i = 0; i < pins.size(); i++) {
          board.pin(pins.get(i)).drive(levels.charAt(i) == '1');
        }
        board.uart(0).type("?");
        board.uart(0).expect(levels + ";");
      }
    }
  }

  @Test
  void aLongPasteIsEchoedWholeFromAnInterruptHandler() throws IOException {
    String source =
        """
        static void echo(void) {
          int byte = uart_poll(0);
          if (byte == '.') system_exit(0);
          uart_put(0, byte);
        }
        int main(void) {
          irq_attach(IRQ_UART_RX0, 20, echo);
          uart_interrupt_on_receive(0);
          for (;;) system_sleep();
        }
        """;
    StringBuilder paste = new StringBuilder();
    new Random(1).ints(65536, 'a', 'z').forEach(paste::appendCodePoint);

    assertThat(run(source, paste + ".").check().out()).isEqualTo(paste.toString());
  }

  @Test
  void theTutorialsFirmwarePrintsWhatTheTutorialSays() throws IOException {
    String page = Files.readString(Project.root().resolve("docs/first-firmware.md"));

    assertThat(run(block(page, "c"), "").check().out()).isEqualTo(block(page, "text"));
  }

  private static String block(String page, String language) {
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  private static Result run(String source, String input) throws IOException {
    return Project.frsim("run", build(source), "--strict", "--pace", "max").run(input);
  }

  private static Path build(String source) throws IOException {
    Files.writeString(project.resolve("main.c"), INCLUDES + source);
    Path kit = Project.root().resolve("firmware/kit");
    Tool.of("make", "-W", "main.c", "KIT=" + kit, "NAME=test").in(project).run().check();
    return project.resolve("test.elf");
  }
}
