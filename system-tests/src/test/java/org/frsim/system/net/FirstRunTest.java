package org.frsim.system.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code frsim demo} on its default ports. */
class FirstRunTest {
  private static final String PAGE = "page is at (\\S+)\n";
  private static final String DASHBOARD = "dashboard is at (\\S+)\n";

  @Test
  void aSecondDemoFindsThePortsTakenAndCarriesOn() {
    try (Namespace host = new Namespace();
        Running first = host.frsim("demo").input(Path.of("/dev/null")).start()) {
      assertThat(first.awaitErr(PAGE).group(1)).isEqualTo("http://localhost:8080/");
      assertThat(first.awaitErr(DASHBOARD).group(1)).startsWith("http://127.0.0.1:8403/?token=");
      try (Running second = host.frsim("demo").start()) {
        assertServes(host, second);
        assertServes(host, first);
      }
    }
  }

  @Test
  void itNeedsNoInputAndCtrlCLeavesAWholeCapture(@TempDir Path directory) {
    Path capture = directory.resolve("demo.pcap");
    try (Namespace host = new Namespace();
        Running demo =
            host.tool("env", "--default-signal=INT", "sh", "-c", "exec \"$@\" <&-", "sh")
                .with(Project.root().resolve("frsim"), "demo", "--pcap", capture)
                .start()) {
      assertServes(host, demo);
      demo.awaitOut("on port 80\n");
      demo.signal("INT");
      Result result = demo.finish().check(130);
      assertThat(result.out()).hasLineCount(4).endsWith("serving HTTP on port 80\n");
      assertThat(result.err()).hasLineCount(2);
    }
    assertThat(String.join("\n", Wireshark.soundFrames(capture))).contains(":http");
  }

  /**
   * Each asks as soon as its address is printed. The first request that the board counts is ours.
   */
  private static void assertServes(Namespace host, Running demo) {
    assertThat(host.curl(demo.awaitErr(PAGE).group(1))).contains("MB91403", "\"requests\":1,");
    assertThat(host.curl(demo.awaitErr(DASHBOARD).group(1))).contains("<title>frsim");
  }
}
