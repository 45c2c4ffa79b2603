package org.frsim.system.ethernet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Reset;
import org.frsim.core.port.Ports;
import org.frsim.devices.Backplane;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.Verdict;

/** Sets the filter's mode and first record from the input, and lets the rest arrive as a frame. */
public final class LanTarget {
  private static final int SETTINGS_BYTES = 12;

  private LanTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < SETTINGS_BYTES) {
      return;
    }
    Backplane backplane =
        Chips.build(Mb91403.CHIP.withOnly("lan"), 64_000_000, EngineKind.INTERPRETER, false);
    Machine machine = backplane.machine();

    machine.reset(Reset.PIN);

    ByteBuffer settings = ByteBuffer.wrap(input);
    RegisterSpace lan = backplane.spaceOf(0x01100000, 1);
    lan.write(0x20, 4, settings.getInt());
    for (int command : new int[] {0x0A01, 0x0B01}) {
      lan.write(0x1C, 4, settings.getInt());
      lan.write(0x14, 4, command);
    }
    // Every address and short frames too; then start.
    lan.write(5, 1, 0x0B);
    lan.write(6, 1, 0);

    List<String> lines = new ArrayList<>();
    Ports ports = machine.ports();
    ports.outputs().get(Lan.VERDICT_PORT).connect(m -> lines.add(Verdict.decode(m).toString()));
    byte[] frame = Arrays.copyOfRange(input, SETTINGS_BYTES, input.length);
    ports.inputs().get(Lan.RECEIVE_PORT).deliver(frame);
    machine.scheduler().advanceTo(machine.scheduler().ticksPerSecond());
    boolean stored = (lan.read(5, 1, Access.READ) & 0x40) == 0;
    if (lines.size() != 1 || lines.get(0).startsWith("pass") != stored) {
      throw new AssertionError("stored is " + stored + ", but the trace says " + lines);
    }
  }
}
