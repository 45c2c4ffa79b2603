package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelfUpdateTest {
  @Test
  void firmwareRewritesItsFlashAndBootsTheNewCodeWhichOutlastsAKill(@TempDir Path scratch)
      throws IOException {
    Path first = build(scratch, 1);
    Path second = build(scratch, 2);
    Path board =
        Files.writeString(
            scratch.resolve("board.yaml"),
            "version: 1\nextends: mb91403-flash\nmemories:\n  flash: {file: flash.bin}\n");
    ByteArrayOutputStream update = new ByteArrayOutputStream();
    update.writeBytes(sections(second, "--only-section=.vectors"));
    update.writeBytes(sections(second, "--remove-section=.vectors"));

    try (Running frsim = start(board).with(first).start();
        HostClient host = new HostClient(frsim)) {
      host.sendMessage(update.toByteArray());
      frsim.awaitOut("version 1, sum 100000\nversion 2, sum 200000\n");
      frsim.signal("KILL");
    }

    try (Running frsim = start(board).start();
        HostClient host = new HostClient(frsim)) {
      host.sendMessage(new byte[0]);
      assertThat(frsim.finish().check().out()).isEqualTo("version 2, sum 200000\n");
    }
  }

  private static Tool start(Path board) {
    return Project.frsim("run", "--board", board, "--strict", "--engine", "eager", "--host-if", 0);
  }

  private static Path build(Path scratch, int version) {
    return KitFirmware.build(
        "system-tests/src/test/firmware/updater",
        scratch.resolve("v" + version),
        "-DBOOT_FLASH_BITS=16 -DRELEASE=" + version);
  }

  private static byte[] sections(Path image, String choice) throws IOException {
    Path raw = image.resolveSibling("raw");
    Tool.of("fr30-elf-objcopy", "-O", "binary", choice, image, raw).run().check();
    return Files.readAllBytes(raw);
  }
}
