package org.frsim.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a board file needs from beyond the devices: images, and the network's words. */
class BoardFileTest {
  private static final String FLASH_IN_A_FILE =
      "{extends: mb91403-expanded, memories: {flash: {size: 64K, file: flash.bin}}}";

  @TempDir Path directory;

  private BoardBuilder board(String text) throws IOException {
    return Board.builder()
        .board(Files.writeString(directory.resolve("board.yaml"), text).toString());
  }

  private String byteAt(int address, int value) throws IOException {
    return Files.write(directory.resolve("raw"), new byte[] {(byte) value}) + "@" + address;
  }

  @Test
  void anImageStaysInTheFlashFileThoughTheFirmwareWritesNothing() throws IOException {
    board(FLASH_IN_A_FILE).image(byteAt(0x0200_0000, 7)).build().close();
    board(FLASH_IN_A_FILE).image(byteAt(0x0200_0002, 9)).build().close();
    assertThat(Files.readAllBytes(directory.resolve("flash.bin"))).startsWith(7, 0xFF, 9, 0xFF);
  }

  @Test
  void anImageThatIsRefusedMakesNoFlashFile() {
    assertThatThrownBy(() -> board(FLASH_IN_A_FILE).image(byteAt(0x0300_0000, 7)).build())
        .hasMessageContaining("outside the board's memory");
    assertThat(directory.resolve("flash.bin")).doesNotExist();
  }

  @Test
  void aMistakeInTheLinksFaultsIsRefusedWithoutANetwork() {
    assertThatThrownBy(() -> board("extends: mb91403\nlink: {faults: los=2%}").build())
        .isInstanceOf(FrsimException.class)
        .hasMessageContainingAll("board.yaml:2: ", "'los'", "loss");
  }
}
