package org.frsim.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.system.support.Node;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;

class BrowserTest {
  @Test
  void chromiumDrivesTheDashboard() {
    Project.frsim("--version").run().check();
    String report =
        Node.of("--test", "--test-reporter=tap", "system-tests/src/test/js/dashboard/page.test.js")
            .run()
            .check()
            .out();
    assertThat(report).containsPattern("# pass [1-9]").contains("# fail 0", "# skipped 0");
  }
}
