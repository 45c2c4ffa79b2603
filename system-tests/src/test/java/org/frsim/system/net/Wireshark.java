package org.frsim.system.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Tool;

/** Wireshark's tools, on files. */
final class Wireshark {
  private Wireshark() {}

  /** The protocols of each frame, after checking that none is malformed or has a bad checksum. */
  static List<String> soundFrames(Path capture) {
    Tool tshark = Tool.of("tshark", "-n", "-r", capture, "-T", "fields");
    for (String protocol : List.of("ip", "udp", "tcp")) {
      tshark.with("-o", protocol + ".check_checksum:TRUE");
    }
    List<String> frames =
        tshark
            .with("-e", "frame.protocols", "-e", "_ws.malformed", "-e", "_ws.expert.message")
            .run()
            .check()
            .out()
            .lines()
            .toList();
    assertThat(frames)
        .isNotEmpty()
        .noneMatch(frame -> frame.matches("(?i).*(malformed|bad checksum).*"));
    return frames;
  }
}
