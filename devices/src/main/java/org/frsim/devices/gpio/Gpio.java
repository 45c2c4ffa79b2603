package org.frsim.devices.gpio;

import java.util.Objects;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * Ports A and B and the INT6 and INT7 pins (MB91403 manual 4.8, 4.9 and 1.7.3). Sets of pins are
 * masks, by {@link Pin#number}.
 */
public final class Gpio {
  /** Its pins are port B's 22, port A's 4, and then those that no register shows. */
  public static final BlockType TYPE =
      BlockType.single("gpio", 0x18, Gpio::new).as(BlockType.Role.PINS);

  private static final int PORT_A_SHIFT = 22;
  public static final int PORT_B = (1 << PORT_A_SHIFT) - 1;
  private static final int PORT_A = 0xF << PORT_A_SHIFT;

  private final Pads pads;
  private final Signal interrupt;
  private final Signal stopMode;
  private final Field interruptEnabled;
  private final Field directionA;
  private final Field dataA;
  private final Field directionB;
  private final Field dataB;

  private int borrowed;
  private int borrowedOutputs;
  private int borrowedLevels;
  private boolean changeSeen;

  /** The pins that differ from their latched levels, because stop mode has halted the latches. */
  private int changedInStop;

  private Gpio(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "MB91403 manual 4.8");
    pads = new Pads(backplane, device, block, this::update);
    interrupt = backplane.externalInterrupt(block.externalInterrupt());
    // Both ports have on-chip pull-up resistors (manual 1.4.5, circuit type F).
    pads.pullUpOnChip(0, PORT_A | PORT_B);
    stopMode = backplane.stopMode();
    stopMode.onChange(stopped -> update());

    Registers registers = backplane.registers(device, block);
    Register controlA =
        registers.word("PACR", 0x00).describedAs("Port A control").onWrite(this::update);
    interruptEnabled = controlA.flag("INTEN", 8).describedAs("Interrupt when an input changes");
    directionA = controlA.field("PADIR", 0, 4).describedAs("Directions; 1 is output");
    Register portA = registers.word("PADR", 0x04).describedAs("Port A data").onWrite(this::update);
    dataA =
        portA
            .afterRead(this::acknowledge)
            .steadyWhile(() -> !changeSeen && !interrupt.isHigh())
            .field("PADATA", 0, 4)
            .describedAs("Pin levels")
            .reads(() -> pads.levels(0) >>> PORT_A_SHIFT);
    Register controlB =
        registers.word("PBCR", 0x10).describedAs("Port B control").onWrite(this::update);
    directionB = controlB.field("PBDIR", 0, 22).describedAs("Directions; 1 is output");
    Register portB = registers.word("PBDR", 0x14).describedAs("Port B data").onWrite(this::update);
    dataB =
        portB.steady().field("PBDATA", 0, 22).describedAs("Pin levels").reads(() -> pads.levels(0));

    device.state(this::visitState);
    device.onReset(level -> update());
  }

  public int maskOf(String pinName) {
    return 1 << Objects.requireNonNull(pads.pins().named(pinName)).number();
  }

  /** The External IF takes these pins from port B, and drives some of them (manual 4.9.1). */
  public void lend(int taken, int outputs, int outputLevels) {
    if (taken != borrowed || outputs != borrowedOutputs || outputLevels != borrowedLevels) {
      borrowed = taken;
      borrowedOutputs = outputs;
      borrowedLevels = outputLevels;
      update();
    }
  }

  private void acknowledge() {
    changeSeen = false;
    interrupt.set(false);
  }

  private void update() {
    int outputs = (directionA.get() << PORT_A_SHIFT) | (directionB.get() & ~borrowed);
    int data = (dataA.get() << PORT_A_SHIFT) | dataB.get();
    int changed =
        pads.drive(
            0, outputs | borrowedOutputs, Pads.overlay(data, borrowedOutputs, borrowedLevels));
    changed ^= changedInStop;
    changedInStop = stopMode.isHigh() ? changed : 0;
    if (stopMode.isHigh()) {
      return;
    }
    changeSeen = interruptEnabled.isSet() && (changeSeen || (changed & PORT_A & ~outputs) != 0);
    interrupt.set(changeSeen);
  }

  private void visitState(StateVisitor state) {
    borrowed = state.i32("borrowed", borrowed, 0, PORT_B);
    borrowedOutputs = state.i32("borrowedOutputs", borrowedOutputs, 0, PORT_B);
    borrowedLevels = state.i32("borrowedLevels", borrowedLevels, 0, PORT_B);
    changeSeen = state.bool("changeSeen", changeSeen);
    changedInStop = state.i32("changedInStop", changedInStop);
  }
}
