package org.frsim.debug.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.debug.Debugger;
import org.frsim.debug.SmallKernels;
import org.frsim.debug.gdb.GdbStub;
import org.frsim.debug.monitor.Monitor;
import org.junit.jupiter.api.Test;

/** Each test starts with the third task at the first instruction of {@code deeper}. */
class ThreadFrontEndsTest {
  private final SmallKernels.Running kernel = SmallKernels.USER_STACK.start(EngineKind.JIT);
  private final Debugger debugger = kernel.debugger();
  private final List<String> out = new ArrayList<>();
  private final Monitor monitor = Monitor.local(debugger, out::add);
  private final GdbStub stub = new GdbStub(debugger, out::add, message -> {});

  ThreadFrontEndsTest() {
    run("break " + kernel.found("deeper"), "ignore 1 3", "continue", "delete");
  }

  private List<String> run(String... lines) {
    for (String line : lines) {
      out.clear();
      monitor.execute(line);
    }
    return List.copyOf(out);
  }

  private String ask(String packet) {
    out.clear();
    stub.handle(packet);
    return String.join(" ", out);
  }

  @Test
  void theMonitorListsAndSelectsThreads() {
    assertThat(run("info threads"))
        .map(line -> line.replaceAll(" +", " ").replaceAll(" ?(\"|Frame).*", ""))
        .containsExactly(" Id Target Id", " 1 Thread 1", " 2 Thread 2", "* 3 Thread 3");
    assertThat(run("thread 2").get(0)).startsWith("[Switching to thread 2 (");
    assertThat(run("up").get(0)).startsWith("#1 ").contains(kernel.found("alpha"));
    // Its stack starts at 0x7800, and alpha has pushed RP and entered with 8 bytes.
    assertThat(run("print/x $sp")).containsExactly("$1 = 0x77f4");
    assertThatThrownBy(() -> run("finish")).hasMessageContaining("not the one that is running");
    assertThat(run("stepi", "thread"))
        .singleElement()
        .asString()
        .startsWith("[Current thread is 3 ");
    assertThatThrownBy(() -> run("thread 4")).hasMessage("Unknown thread 4.");
  }

  @Test
  void threadApplyAllGoesFromTheLastThreadToTheFirst() {
    assertThat(run("thread apply all bt"))
        .filteredOn(line -> line.startsWith("Thread") || line.startsWith("#1"))
        .map(line -> line.replaceAll("^(Thread \\d).*|.* in (\\w+).*", "$1$2"))
        .containsExactly(
            "Thread 3",
            kernel.found("beta"),
            "Thread 2",
            kernel.found("alpha"),
            "Thread 1",
            "reset");
    assertThat(run("thread").get(0)).startsWith("[Current thread is 3 ");
  }

  @Test
  void theGdbStubGivesEachThreadsRegisters() {
    assertThat(ask("?")).isEqualTo("T05thread:3;");
    assertThat(ask("qfThreadInfo") + ask("qsThreadInfo") + ask("qC")).isEqualTo("m1,2,3lQC3");
    assertThat(ask("T2") + ask("T4") + ask("Hg4") + ask("Hg2")).isEqualTo("OKE01E01OK");
    assertThat(ask("p10")).isEqualTo(HexFormat.of().toHexDigits(kernel.at("resumed")));
    assertThat(ask("p3")).as("a register that this kernel does not save").isEqualTo("xxxxxxxx");
    assertThat(ask("P4=00000001")).isEqualTo("E0e");
    ask("s");
    assertThat(ask("p10")).isEqualTo(HexFormat.of().toHexDigits(kernel.at("deeper") + 2));
  }
}
