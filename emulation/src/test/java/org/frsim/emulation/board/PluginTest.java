package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.spi.ToolProvider;
import org.frsim.core.EngineKind;
import org.frsim.core.Stop;
import org.frsim.core.device.Reset;
import org.frsim.core.state.State;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.plugin.DevicePlugin;
import org.frsim.devices.plugin.DeviceSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
  private static final Path EXAMPLE = Path.of("../docs/examples/countdown");
  private static final int DEVICE = 0x0300_0000;

  @TempDir Path directory;

  /** Adds what comes in to a register's value, and throws when the register is written. */
  public static final class Adder implements DevicePlugin {
    private int sum;

    @Override
    public void attach(DeviceSocket socket) {
      int start = (int) socket.setting("start", 0);
      Consumer<byte[]> out = socket.output("out");
      socket.registers().word("SUM", 0).reads(() -> sum).onWrite(() -> Integer.parseInt("no"));
      socket.input("in", bytes -> out.accept(new byte[] {(byte) (sum += bytes[0])}));
      socket.state(state -> sum = state.i32("sum", sum));
      socket.onReset(() -> sum = start);
    }
  }

  private TestBoard withAdder(String keys) throws IOException {
    String text =
        "{extends: mb91403, devices: {adder: {class: "
            + Adder.class.getName()
            + ", "
            + keys
            + "}}}";
    return build(Files.writeString(directory.resolve("board.yaml"), text));
  }

  private static TestBoard build(Path file) {
    return new TestBoard(BoardFiles.open(file.toString()), EngineKind.INTERPRETER, false)
        .withExampleAreas();
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  @Test
  void theDocumentedExampleWorksFromAJar() throws IOException {
    String classPath = System.getProperty("java.class.path");
    tool(
        "javac",
        "-proc:none",
        "-cp",
        classPath,
        "-d",
        directory + "/out",
        EXAMPLE + "/Countdown.java");
    tool("jar", "cf", directory + "/countdown.jar", "-C", directory + "/out", ".");
    TestBoard test =
        build(Files.copy(EXAMPLE.resolve("board.yaml"), directory.resolve("board.yaml")));
    try (ChipBoard board = test.board) {
      Scheduler time = test.machine.scheduler();
      test.write8(DEVICE + 2, 1);
      time.advanceTo(time.toTicks(4999));
      assertThat(board.pins().isHigh(new Pin("INT7", 27))).isFalse();
      time.advanceTo(time.toTicks(5000));
      assertThat(board.pins().isHigh(new Pin("INT7", 27))).isTrue();
      assertThat(test.read8(DEVICE + 2)).isEqualTo(0x80);

      test.write8(DEVICE + 2, 1);
      assertThat(board.pins().isHigh(new Pin("INT7", 27))).isFalse();
      test.machine.reset(Reset.OPERATION);
      time.advanceTo(time.toTicks(20_000));
      assertThat(test.read8(DEVICE + 2)).as("a reset cancels the event").isZero();
    }
  }

  @Test
  void aDeviceOnAChipSelectHasPortsSettingsAndState() throws IOException {
    TestBoard test = withAdder("chip-select: 6, settings: {start: 40}");
    test.enable(6, 0x0300, 0x0820, 8);
    State before = test.machine.save();
    List<byte[]> sent = new ArrayList<>();
    test.machine.ports().outputs().get("adder.out").connect(sent::add);
    test.machine.ports().inputs().get("adder.in").deliver(new byte[] {2});
    assertThat(sent).containsExactly(new byte[] {42});
    assertThat(test.bus.read(DEVICE + 0x100, 4)).isEqualTo(42);
    test.machine.restore(before);
    assertThat(test.bus.read(DEVICE, 4)).isEqualTo(40);
  }

  @Test
  void anExceptionInADeviceEndsTheRunWithAMessage() throws IOException {
    Stop stop = withAdder("address: 0x3000000").program(TestBoard.store8(DEVICE, 1)).finish();
    assertThat(stop.reason()).isEqualTo(Stop.Reason.CRASHED);
    assertThat(stop.message()).contains("'adder' threw java.lang.NumberFormatException");
  }

  @Test
  void aSettingThatTheDeviceNeverAsksForIsAMistake() {
    assertThatThrownBy(() -> withAdder("address: 0x3000000, settings: {strat: 1}"))
        .hasMessageContaining("board.yaml:1: unknown key 'strat'; did you mean 'start'?");
  }
}
