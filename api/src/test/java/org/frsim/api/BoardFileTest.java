package org.frsim.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.frsim.core.time.Event;
import org.frsim.devices.plugin.DevicePlugin;
import org.frsim.devices.plugin.DeviceSocket;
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

  /** Says hello at every reset. */
  public static final class Greeter implements DevicePlugin {
    @Override
    public void attach(DeviceSocket socket) {
      Consumer<byte[]> out = socket.output("out");
      Event greet = socket.event("greet", () -> out.accept(new byte[] {42}));
      socket.onReset(() -> greet.afterNanos(10));
    }
  }

  @Test
  void aPlugInCanTakeABlocksPlaceAndItsOutputIsKeptFromPowerOn() throws IOException {
    String device =
        "{class: " + Greeter.class.getName() + ", address: 0x50, size: 8, interrupt: 25}";
    Path vector =
        Files.write(
            directory.resolve("loop"),
            new byte[] {
              (byte) 0x9F,
              (byte) 0xA0,
              (byte) 0xE0,
              (byte) 0xFE,
              2,
              0,
              0,
              0,
              0,
              0x0F,
              (byte) 0xFF,
              (byte) 0xF4
            });
    try (Board board =
        board("{extends: mb91403, devices: {timer1: " + device + "}}")
            .image(vector + "@0xffff4")
            .build()) {
      board.step();
      board.step();
      assertThat(board.port("timer1.out").read()).containsExactly(42);
    }
  }

  @Test
  void aMistakeInTheLinksFaultsIsRefusedWithoutANetwork() {
    assertThatThrownBy(() -> board("extends: mb91403\nlink: {faults: los=2%}").build())
        .isInstanceOf(FrsimException.class)
        .hasMessageContainingAll("board.yaml:2: ", "'los'", "loss");
  }
}
