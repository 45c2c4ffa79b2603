package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.frsim.api.Board;
import org.frsim.api.HostInterface;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriversTest {
  private static final int LED1 = 23;
  private static final byte BUTTON0 = 24;

  @TempDir static Path scratch;

  @Test
  void theJavaApiPlaysTheHostAndASecondMaster() {
    try (Board board =
        Board.builder().board("mb91403-expanded").strict(true).image(image()).build()) {
      // The sensor's address is lower than the EEPROM's, so the driver's first write loses.
      assertThat(board.i2c().contend(0x48, new byte[] {0})).isTrue();
      board.i2c().setTemperature("lm75", -3.5);
      board.uart(0).expect("i2c 2 0 0, absent 1, -7 half degrees");
      board.uart(0).expect("ready");
      assertThat(board.i2c().transfer(0x50, new byte[] {0x03, (byte) 0xF1}, 6))
          .asString()
          .isEqualTo("a text");

      board.button("button0").press();
      board.led("led1").expect(true);

      HostInterface host = board.hostInterface();
      host.write(new byte[] {0, 1, 2, 3});
      host.writeRegister(0);
      assertThat(host.readRegister()).isEqualTo(4);
      assertThat(host.read(4)).containsExactly(0xFF, 0xFE, 0xFD, 0xFC);
    }
  }

  @Test
  void theKitsDriversWorkAndBreakNoRuleAndTheHostsSocketCarriesItAll() throws IOException {
    try (Running frsim =
        Project.frsim("run", image(), "--board", "mb91403-expanded", "--strict", "--host-if", 0)
            .start()) {
      try (HostClient stranger = new HostClient(frsim)) {
        stranger.send('G');
        frsim.awaitErr("a frame starts with D, R or P");
      }
      frsim.awaitOut("ready");
      try (HostClient host = new HostClient(frsim)) {
        host.receiveUntil(() -> host.pins.size() == 28);
        assertThat(host.pins).containsEntry(LED1, 0);
        host.send('P', BUTTON0, (byte) 1);
        host.receiveUntil(() -> host.pins.getOrDefault(LED1, 0) == 1);

        // Together, well over what the socket reads ahead.
        for (int size = 4; size < 8000; size += 388) {
          exchange(host, size);
        }
        host.sendMessage(new byte[0]);
        String i2c =
            "i2c 0 0 0, absent 1, 50 half degrees, a text that is long enough to cross two of the driver's pages";
        assertThat(frsim.finish().check().out().lines())
            .containsExactly(
                "34aa973cd4c4daa4f61eeb2bdbad27316534016f",
                i2c,
                i2c,
                "flash 1, 2097152 bytes, 1 0 1 1, new",
                "ready");
      }
    }
  }

  private static Path image() {
    return KitFirmware.build("system-tests/src/test/firmware/drivers", scratch, "");
  }

  private static void exchange(HostClient host, int size) throws IOException {
    byte[] message = new byte[size];
    new Random(size).nextBytes(message);
    host.data.reset();
    host.registers.clear();
    host.sendMessage(message);
    host.receiveUntil(() -> host.data.size() >= size && !host.registers.isEmpty());
    for (int i = 0; i < size; i++) {
      message[i] = (byte) ~message[i];
    }
    assertThat(host.registers).containsExactly(size);
    assertThat(host.data.toByteArray()).isEqualTo(message);
  }
}
