package org.frsim.app.debug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.frsim.debug.Debugger;
import org.frsim.debug.monitor.Monitor;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The monitor on the optimised web demo, away from the repository's root. */
class DemoDebuggingTest {
  private final List<String> said = new ArrayList<>();
  private Emulation emulation;
  private Monitor monitor;

  @BeforeEach
  void load() throws IOException {
    try (InputStream image = getClass().getResourceAsStream("/org/frsim/app/demos/web/web.elf")) {
      EmulationBuilder builder = new EmulationBuilder();
      builder.image("renamed.elf", image.readAllBytes());
      emulation = builder.build();
    }
    Debugger debugger = emulation.debugger();
    debugger.sources().setBundle(new DemoSources());
    monitor = Monitor.local(debugger, said::add);
  }

  @AfterEach
  void close() {
    emulation.close();
  }

  @Test
  void theSourcesOfTheDemoAndOfTheKitComeFromTheJar() {
    monitor.execute("list on_key");
    monitor.execute("list uart.c:38");
    assertThat(String.join("\n", said))
        .contains("static void on_key(void)", "int uart_poll(")
        .doesNotContain("warning");
  }

  @Test
  void aLineThatContinuesAStatementTakesABreakpoint() {
    monitor.execute("break main.c:39");
    assertThat(said).singleElement().asString().contains("<status_json+", "line 39.");
  }

  @Test
  void aBreakpointSaysWhenItMovesAndNeverMovesToAnotherFunction() {
    monitor.execute("break main.c:36");
    assertThat(said).last().asString().startsWith("Line 36 has no code").endsWith("line 39.");
    assertThatThrownBy(() -> monitor.execute("break main.c:12"))
        .hasMessageStartingWith("Line 12 of main.c has no code.");
  }
}
