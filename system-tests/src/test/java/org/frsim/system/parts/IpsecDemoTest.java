package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;

class IpsecDemoTest {
  @Test
  void scapyGetsItsPingsAnsweredAndItsForgeriesAndReplaysDropped() {
    try (Running frsim = Project.frsim("demo", "ipsec", "--strict", "--net", "listen:0").start()) {
      String port = frsim.awaitErr("127\\.0\\.0\\.1:(\\d+)\\D").group(1);
      frsim.awaitOut("link up");
      Path peer = Project.root().resolve("system-tests/src/test/python/esp_peer.py");

      // Debian's Scapy is installed for Debian's Python only.
      String report = Tool.of("/usr/bin/python3", peer, port).run().check().out();

      assertThat(report.lines()).hasSize(18).allMatch(line -> line.endsWith("answered"));
    }
  }
}
