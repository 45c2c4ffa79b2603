package org.frsim.devices.clock;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.ExternalBus;

/** Sleep, stop, the wait for the oscillator, and software reset (core manual 4.10.9.2, 4.11). */
final class Standby {
  private static final String SECTION = "core manual 4.11.2";
  private static final int[] SETTLING_BITS = {1, 11, 16, 22};
  private static final int SEQUENCE_READS = 2;
  private static final int SEQUENCE_NOPS = 5;
  private static final int LONGEST_SEQUENCE_BYTES = 48;
  private static final List<Operation> MOVES =
      List.of(Operation.MOVE, Operation.MOVE_LONG, Operation.EXTEND_UNSIGNED);

  private final Backplane backplane;
  private final Machine machine;
  private final ClockTree tree;
  private final TimeBase timeBase;
  private final Watchdog watchdog;
  private final Field stop;
  private final Field sleep;
  private final Field floatPins;
  private final Field notReset;
  private final Field settlingTime;
  private final Event settled;
  private final Event handlerCheck;

  Standby(
      Backplane backplane,
      DeviceContext device,
      Registers registers,
      ClockTree tree,
      TimeBase timeBase,
      Watchdog watchdog) {
    this.backplane = backplane;
    this.tree = tree;
    this.timeBase = timeBase;
    this.watchdog = watchdog;
    machine = backplane.machine();
    settled = device.event("settled", this::resume);
    handlerCheck = device.event("handlerCheck", this::checkHandler);

    Register control = registers.byteWide("STCR", 1).describedAs("Standby control").resetTo(0x33);
    stop = control.flag("STOP", 7).describedAs("Enter stop mode");
    sleep = control.flag("SLEEP", 6).describedAs("Enter sleep mode");
    floatPins =
        control
            .flag("HIZ", 5)
            .describedAs("Float the pins in stop mode")
            .resetOnlyBy(Reset.SETTINGS);
    notReset = control.flag("SRST", 4).describedAs("Write 0 for a software reset");
    settlingTime =
        control.field("OS", 2, 2).describedAs("Oscillator settling time").resetOnlyBy(Reset.PIN);
    control
        .flag("OSCD2", 1)
        .describedAs("Stop the sub oscillator in stop mode")
        .mustBe(1)
        .resetOnlyBy(Reset.SETTINGS);
    control
        .flag("OSCD1", 0)
        .describedAs("Stop the main oscillator in stop mode")
        .resetOnlyBy(Reset.SETTINGS);
    control.onWrite(this::written).afterRead(this::enterIfRequested);

    tree.onRelock(this::awaitOscillator);
    backplane.wakeUp().onChange(high -> wakeIfRequested());
    backplane.connectors().setWakePort(device.input("wake", message -> abandon()));
    device.onReset(this::reset);
  }

  private boolean isRequested() {
    return stop.isSet() || sleep.isSet();
  }

  private void written() {
    if (!notReset.isSet()) {
      notReset.set(true);
      watchdog.resetBySoftware();
    } else if (isRequested()) {
      checkSequence();
      wakeIfRequested();
      if (!timeBase.synchronousStandby().isSet()) {
        enterIfRequested();
      }
    }
  }

  private void enterIfRequested() {
    if (!isRequested() || machine.isAsleep()) {
      return;
    }
    machine.sleep();
    watchdog.setSuspended(true);
    // The check is deferred, because the CPU's flags are up to date only between instructions.
    handlerCheck.afterNanos(0);
    if (stop.isSet()) {
      checkStopSetUp();
      ExternalBus externalBus = backplane.externalBus();
      if (externalBus != null) {
        externalBus.clocksStopping();
      }
      timeBase.clear();
      tree.setHalted(true);
      backplane.stopMode().set(true);
    }
  }

  /** An interrupt request also cancels a standby that has been requested but not yet entered. */
  private void wakeIfRequested() {
    if (!backplane.wakeUp().isHigh() || !isRequested()) {
      return;
    }
    if (machine.isAsleep()) {
      handlerCheck.afterNanos(0);
    }
    stop.set(false);
    sleep.set(false);
    if (backplane.stopMode().isHigh()) {
      awaitOscillator();
      backplane.stopMode().set(false);
    } else if (machine.isAsleep()) {
      watchdog.setSuspended(false);
      machine.wake();
    }
  }

  /** For a debugger that moves the PC: the CPU runs again at once, with no interrupt. */
  private void abandon() {
    stop.set(false);
    sleep.set(false);
    settled.cancel();
    handlerCheck.cancel();
    backplane.stopMode().set(false);
    if (machine.isAsleep() || machine.cpuClock().period() == 0) {
      resume();
    }
  }

  private void awaitOscillator() {
    tree.setHalted(true);
    long ticks = (long) backplane.crystalPeriod() << SETTLING_BITS[settlingTime.get()];
    settled.atTick(machine.scheduler().now() + ticks);
  }

  private void resume() {
    tree.setHalted(false);
    watchdog.setSuspended(false);
    machine.wake();
  }

  private void reset(Reset level) {
    boolean wasStopped = backplane.stopMode().isHigh();
    backplane.stopMode().set(false);
    handlerCheck.cancel();
    // A board holds the reset pin low until the oscillator is stable, so a pin reset needs no wait.
    if (level == Reset.SETTINGS || (level == Reset.OPERATION && wasStopped)) {
      awaitOscillator();
    } else {
      settled.cancel();
      tree.setHalted(false);
    }
  }

  private void checkSequence() {
    if (!timeBase.synchronousStandby().isSet()) {
      misordered(
          requestingField() + " set while " + timeBase.synchronousStandby().fullName() + " is 0");
    } else if (machine.isCpuRunning() && !isSequenceAt(machine.cpu().pc + 2)) {
      misordered(requestingField() + " set without two reads of STCR and five NOPs after it");
    }
  }

  /** A compiler may put moves between registers around the reads, which do no harm. */
  private boolean isSequenceAt(int start) {
    int address = start;
    int found = 0;
    while (found < SEQUENCE_READS + SEQUENCE_NOPS && address - start < LONGEST_SEQUENCE_BYTES) {
      Instruction next = Instruction.decode(machine.bus().peek(address, 2));
      if (next.operation == (found < SEQUENCE_READS ? Operation.LOAD : Operation.NOP)) {
        found++;
      } else if (found > SEQUENCE_READS || !MOVES.contains(next.operation)) {
        return false;
      }
      address += next.length;
    }
    return found == SEQUENCE_READS + SEQUENCE_NOPS;
  }

  /**
   * Checks that an interrupt handler can run. It is called when a standby begins and when it ends.
   */
  private void checkHandler() {
    boolean allMasked = machine.cpu().acceptedBelow() <= InterruptController.NMI_LEVEL + 1;
    if (isRequested() && allMasked) {
      misordered(requestingField() + " set while PS.I or PS.ILM keeps every handler from running");
    } else if (!isRequested() && !allMasked && !machine.isInterruptDue()) {
      misordered("a standby ended by an interrupt whose ICR level PS.ILM masks");
    }
  }

  private void checkStopSetUp() {
    for (Field field : List.of(floatPins, timeBase.interruptEnable())) {
      if (field.isSet()) {
        String detail = stop.fullName() + " set while " + field.fullName() + " is 1";
        machine.rules().broken(ChipRule.STOP_SETUP, SECTION, detail);
      }
    }
  }

  private String requestingField() {
    return (stop.isSet() ? stop : sleep).fullName();
  }

  private void misordered(String detail) {
    machine.rules().broken(ChipRule.STANDBY_SEQUENCE, SECTION, detail);
  }
}
