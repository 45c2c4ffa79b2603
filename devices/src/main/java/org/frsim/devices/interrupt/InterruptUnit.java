package org.frsim.devices.interrupt;

import java.util.function.BooleanSupplier;
import org.frsim.core.Machine;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;

/** The interrupt controller (core manual 6.1). */
public final class InterruptUnit implements InterruptController {
  private static final int FIRST_MASKABLE = 16;
  private static final int HIGHEST_LEVEL = 16;

  private final Backplane backplane;
  private final Machine machine;
  private final Register[] levels = new Register[Backplane.LAST_VECTOR + 1 - FIRST_MASKABLE];
  private final Field haltedByNmi;
  private final Field cancelLevel;
  private final Signal holdCancel;
  private BooleanSupplier activityExpected = () -> false;

  // Derived from the request lines and the registers.
  private long requests;
  private int level = NO_REQUEST;
  private int vector;

  public InterruptUnit(Backplane backplane) {
    this.backplane = backplane;
    machine = backplane.machine();
    DeviceContext device = machine.newDevice("intc", "core manual 6.1");
    Registers registers = device.registers(backplane.coreIo(), 0);
    holdCancel = device.signal("holdCancel");

    Register hrcl = registers.byteWide("HRCL", 0x45).resetTo(NO_REQUEST);
    hrcl.describedAs("Hold request cancel level").onWrite(this::arbitrate);
    haltedByNmi = hrcl.flag("MHALTI", 7).clearedByWritingZero().readsOnesWhenModified();
    hrcl.flag("LVL4", 4).readOnly();
    cancelLevel = hrcl.field("LVL", 0, 4);

    Runnable arbitrate = this::arbitrate;
    for (int index = 0; index < levels.length; index++) {
      Register icr = registers.byteWide((index < 10 ? "ICR0" : "ICR") + index, 0x440 + index);
      icr.describedAs("Level of vector " + (FIRST_MASKABLE + index)).resetTo(NO_REQUEST);
      icr.flag("ICR4", 4).readOnly();
      icr.field("ICR", 0, 4).onChange(arbitrate);
      levels[index] = icr;
    }
    for (int number = Backplane.NMI_VECTOR; number <= Backplane.LAST_VECTOR; number++) {
      int source = number;
      backplane.interrupt(source).onChange(high -> requestChanged(source, high));
    }
    device.onReset(reset -> arbitrate());
    device.onRestored(this::readRequestLines);
    machine.setInterruptController(this);
  }

  /** High while a request is urgent enough to take the bus back from DMA. */
  public Signal holdCancel() {
    return holdCancel;
  }

  /** Whether the vector's ICR lets its request through to the CPU. */
  public boolean isEnabled(int maskableVector) {
    return levelOf(maskableVector) < NO_REQUEST;
  }

  /** While the condition holds, an idle CPU is not given up on though every ICR is disabled. */
  public void expectActivityWhile(BooleanSupplier condition) {
    activityExpected = condition;
  }

  @Override
  public int level() {
    return level;
  }

  @Override
  public int vector() {
    return vector;
  }

  @Override
  public void accepted(int acceptedVector) {
    if (acceptedVector == Backplane.NMI_VECTOR) {
      backplane.interrupt(Backplane.NMI_VECTOR).set(false);
    }
  }

  @Override
  public boolean couldRequestBelow(int limit) {
    for (Register icr : levels) {
      if (icr.get() < Math.min(limit, NO_REQUEST)) {
        return true;
      }
    }
    return activityExpected.getAsBoolean();
  }

  private void requestChanged(int source, boolean high) {
    requests = high ? requests | (1L << source) : requests & ~(1L << source);
    if (high && source == Backplane.NMI_VECTOR) {
      haltedByNmi.set(true);
    }
    arbitrate();
  }

  private void arbitrate() {
    int before = level;
    chooseRequest();
    if (level < before) {
      machine.endSlice();
    }
    holdCancel.set(haltedByNmi.isSet() || level < HIGHEST_LEVEL + cancelLevel.get());
    backplane.wakeUp().set(level < NO_REQUEST);
  }

  /** The lowest level wins, and among equals the lowest vector. */
  private void chooseRequest() {
    level = NO_REQUEST;
    for (long left = requests; left != 0; left &= left - 1) {
      int source = Long.numberOfTrailingZeros(left);
      if (levelOf(source) < level) {
        level = levelOf(source);
        vector = source;
      }
    }
  }

  private int levelOf(int source) {
    return source == Backplane.NMI_VECTOR ? NMI_LEVEL : levels[source - FIRST_MASKABLE].get();
  }

  private void readRequestLines() {
    requests = 0;
    for (int source = Backplane.NMI_VECTOR; source <= Backplane.LAST_VECTOR; source++) {
      requests |= backplane.interrupt(source).isHigh() ? 1L << source : 0;
    }
    chooseRequest();
  }
}
