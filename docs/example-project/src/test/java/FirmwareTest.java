import org.frsim.api.Board;
import org.frsim.api.junit.Firmware;
import org.junit.jupiter.api.Test;

@Firmware("firmware.elf")
class FirmwareTest {
  @Test
  void theButtonLightsTheLed(Board board) {
    board.uart(0).expect("link: 100");
    board.button("button0").press();
    board.led("led0").expect(true);
  }
}
