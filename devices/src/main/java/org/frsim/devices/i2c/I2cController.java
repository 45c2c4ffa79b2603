package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.ChipRule;

/** The chip's I2C interface, as master and as slave (MB91403 manual 5.5 and 5.6). */
final class I2cController extends Shifter implements MasterClock.Owner {

  /** As a slave, the bus clock cycles between putting out a bit and letting SCL go. */
  private static final int SETUP_CYCLES = 9;

  private final DeviceContext device;
  private final Clock busClock;
  private final Signal interrupt;
  private final ClockSettings settings;
  private final MasterClock clock;
  private final Event clockRelease;
  private final Event delayedStart;

  private final Register status;
  private final Field busy;
  private final Field repeatedStart;
  private final Field arbitrationLost;
  private final Field notAcknowledged;
  private final Field sending;
  private final Field addressed;
  private final Field generalCall;
  private final Field firstByte;
  private final Register control;
  private final Field busError;
  private final Field busErrorEnabled;
  private final Field restart;
  private final Field masterSelect;
  private final Field acknowledge;
  private final Field acknowledgeGeneralCall;
  private final Field byteDoneEnabled;
  private final Field byteDone;
  private final Field ownAddress;
  private final Register data;

  /** DAR's write side. A read gives the shift register. */
  private int toSend;

  private boolean master;
  private boolean slave;
  private boolean startWanted;
  private boolean owesInterrupt;

  I2cController(Backplane backplane, Block block, DeviceContext device, BusLines lines) {
    super(lines, device, "shifter");
    this.device = device;
    busClock = backplane.busClock();
    interrupt = backplane.externalInterrupt(block.externalInterrupt());
    clock = new MasterClock(lines, device, this);
    lines.add(clock);
    clockRelease = device.event("clockRelease", () -> pullScl(false));
    delayedStart = device.event("delayedStart", this::startAfterOwnStop);

    Registers registers = backplane.registers(device, block);
    status = registers.byteWide("BSR", 0).describedAs("Bus status").widths(1).readOnly();
    busy = status.flag("BB", 7).describedAs("The bus is busy");
    repeatedStart = status.flag("RSC", 6).describedAs("A repeated start was seen");
    arbitrationLost = status.flag("AL", 5).describedAs("Arbitration was lost");
    notAcknowledged = status.flag("LRB", 4).describedAs("The last byte was not acknowledged");
    sending = status.flag("TRX", 3).describedAs("The interface is sending");
    addressed = status.flag("AAS", 2).describedAs("Addressed as a slave");
    generalCall = status.flag("GCA", 1).describedAs("A general call was seen");
    firstByte = status.flag("FBT", 0).describedAs("The byte is an address");

    control =
        registers
            .byteWide("BCR", 1)
            .describedAs("Bus control")
            .widths(1)
            .onWrite(this::controlWritten);
    busError =
        control
            .flag("BER", 7)
            .describedAs("Bus error")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    busErrorEnabled = control.flag("BEIE", 6).describedAs("Interrupt on BER");
    restart = control.trigger("SCC", 5, () -> {}).describedAs("Send a repeated start");
    masterSelect = control.flag("MSS", 4).describedAs("Be the master");
    acknowledge = control.flag("ACK", 3).describedAs("Acknowledge data");
    acknowledgeGeneralCall = control.flag("GCAA", 2).describedAs("Acknowledge general calls");
    byteDoneEnabled = control.flag("INTE", 1).describedAs("Interrupt on INT");
    byteDone =
        control
            .flag("INT", 0)
            .describedAs("A byte is finished")
            .clearedByWritingZero()
            .readsOnesWhenModified();

    settings = new ClockSettings(device, registers, busClock);
    settings.enabled.onChange(this::shutDown);
    Register address =
        registers.byteWide("ADR", 3).describedAs("Slave address").widths(1).resetTo(0x80);
    ownAddress = address.field("A", 0, 7).describedAs("Own 7-bit address");
    address.onWrite(() -> checkAddress(ownAddress.fullName(), ownAddress.get()));
    data = registers.byteWide("DAR", 4).describedAs("Data").widths(1).onWrite(this::dataWritten);

    LineDriver forced = new LineDriver(lines, device, "forced");
    lines.add(forced);
    Register pins =
        registers
            .byteWide("BC2R", 7)
            .describedAs("Line levels and forced drive")
            .widths(1)
            .steady();
    pins.flag("SDAS", 5).describedAs("Level of SDA").shows(lines::sda);
    pins.flag("SCLS", 4).describedAs("Level of SCL").shows(lines::scl);
    Field forceSda = pins.flag("SDAL", 1).describedAs("Pull SDA low");
    Field forceScl = pins.flag("SCLL", 0).describedAs("Pull SCL low");
    pins.onWrite(() -> forced.pull(forceSda.isSet(), forceScl.isSet()));

    device.onReset(
        level -> {
          toSend = 0;
          shutDown();
          forced.letGo();
        });
  }

  private void dataWritten(int previous, int written, int lanes) {
    toSend = written;
    if (busy.isSet() && !clock.isStopping()) {
      data.set(previous);
    }
  }

  private void controlWritten(int previous, int written, int lanes) {
    boolean wantsMaster = masterSelect.of(written) != 0;
    boolean wantsRestart = restart.of(written) != 0;
    if (wantsRestart && !wantsMaster) {
      device.broken(ChipRule.I2C_CONTROL, restart.fullName() + " is written as 1 with MSS 0");
    }
    if (!settings.enabled.isSet()) {
      shutDown();
      return;
    }
    boolean waiting = byteDone.of(previous) != 0;
    if (master && waiting && (wantsRestart || !wantsMaster)) {
      byteDone.set(false);
    }
    if (byteDone.of(written) == 0 || (waiting && !byteDone.isSet())) {
      repeatedStart.set(false);
      arbitrationLost.set(false);
      firstByte.set(false);
    }
    boolean wasMaster = master;
    if (waiting && !byteDone.isSet()) {
      carryOn(wantsMaster, wantsRestart);
    }
    if (wantsMaster
        && !wasMaster
        && !startWanted
        && !byteDone.isSet()
        && !arbitrationLost.isSet()) {
      claimBus();
    }
    updateOutputs();
  }

  /** A stop wins over a repeated start, and that over the next byte (manual 5.7.3). */
  private void carryOn(boolean wantsMaster, boolean wantsRestart) {
    if (master && !wantsMaster) {
      master = false;
      clock.proceed(MasterClock.Goal.STOP);
    } else if (master && wantsRestart) {
      clock.proceed(MasterClock.Goal.RESTART);
    } else {
      if (sending.isSet()) {
        send(toSend);
      }
      if (master) {
        clock.proceed(MasterClock.Goal.DATA);
      } else {
        clockRelease.afterCycles(busClock, SETUP_CYCLES);
      }
    }
  }

  private void claimBus() {
    settings.checkAsMaster();
    if (clock.isStopping()) {
      startWanted = true;
    } else if (busy.isSet() || !lines.isFree()) {
      // With BB at 0 the interface is not counting clocks, so no interrupt follows (manual
      // 5.5.2.2).
      arbitrationLost.set(true);
      owesInterrupt = busy.isSet();
    } else {
      master = true;
      clock.start();
    }
  }

  private void startAfterOwnStop() {
    startWanted = false;
    claimBus();
    updateOutputs();
  }

  @Override
  public void scheduleHalfPeriod(Event end, boolean high) {
    end.afterCycles(busClock, settings.halfPeriod(high));
  }

  @Override
  public void stopMade() {
    if (startWanted) {
      scheduleHalfPeriod(delayedStart, false);
    }
  }

  @Override
  void started(boolean repeated, boolean misplaced) {
    if (!settings.enabled.isSet()) {
      withdraw();
    } else if (misplaced || (master && !clock.isStarting())) {
      fail();
    } else {
      endTransfer();
      busy.set(true);
      repeatedStart.set(repeated);
      firstByte.set(true);
      sending.set(master);
      if (master) {
        checkAddress("the address in i2c.DAR", toSend >>> 1);
        send(toSend);
      }
    }
  }

  @Override
  boolean isClocked() {
    return busClock.period() != 0;
  }

  @Override
  void stopped(boolean misplaced) {
    // BB covers a transfer that was restored from a snapshot older than the lines' own record.
    boolean onIdleBus = settings.enabled.isSet() && lines.wasIdle() && !busy.isSet();
    if (misplaced || master || onIdleBus) {
      fail();
      return;
    }
    endTransfer();
    if (owesInterrupt) {
      // The other master finished before another ninth clock came.
      owesInterrupt = false;
      byteDone.set(true);
      updateOutputs();
    }
  }

  @Override
  boolean byteSeen(int value, boolean isAddress) {
    data.set(value);
    if (!isAddress) {
      return (master || slave) && !sending.isSet() && acknowledge.isSet();
    }
    if (!master) {
      generalCall.set(value == 0);
      addressed.set(value >>> 1 != 0 && value >>> 1 == ownAddress.get());
      slave = addressed.isSet() || (generalCall.isSet() && acknowledgeGeneralCall.isSet());
      if (!slave) {
        firstByte.set(false);
        repeatedStart.set(false);
      }
    }
    return slave;
  }

  @Override
  void byteEnded(boolean wasAcknowledged, boolean wasAddress) {
    notAcknowledged.set(!wasAcknowledged);
    boolean isRead = (data.get() & 1) != 0;
    if (wasAddress && wasAcknowledged && (master || slave)) {
      sending.set(master != isRead);
    } else if (slave && !wasAcknowledged) {
      sending.set(false);
    }
    if (master) {
      clock.pause();
    } else if (slave || owesInterrupt) {
      pullScl(true);
      clock.abandon();
    }
    if (master || slave || owesInterrupt) {
      owesInterrupt = false;
      byteDone.set(true);
      updateOutputs();
    }
  }

  /**
   * It goes on clocking to the end of the byte, in which it may yet be addressed (manual 5.6.5).
   */
  @Override
  void overruled() {
    if (master) {
      master = false;
      owesInterrupt = true;
      arbitrationLost.set(true);
      sending.set(false);
      updateOutputs();
    }
  }

  /** A start or stop condition clears every status bit except AL. */
  private void endTransfer() {
    boolean lost = arbitrationLost.isSet();
    status.set(0);
    arbitrationLost.set(lost);
    slave = false;
  }

  private void fail() {
    busError.set(true);
    settings.enabled.set(false);
    shutDown();
  }

  private void shutDown() {
    master = false;
    slave = false;
    startWanted = false;
    owesInterrupt = false;
    clockRelease.cancel();
    delayedStart.cancel();
    withdraw();
    clock.abandon();
    status.set(0);
    control.set(control.get() & 0xC0);
    updateOutputs();
  }

  private void updateOutputs() {
    masterSelect.set(master || startWanted);
    interrupt.set(
        (byteDone.isSet() && byteDoneEnabled.isSet())
            || (busError.isSet() && busErrorEnabled.isSet()));
  }

  private void checkAddress(String where, int address) {
    if (address >= 0x78 && address <= 0x7B) {
      device.broken(
          ChipRule.I2C_CONTROL,
          where + " is 0x" + Integer.toHexString(address) + ", which starts a 10-bit address");
    }
  }

  @Override
  void visitState(StateVisitor state) {
    super.visitState(state);
    toSend = state.i32("toSend", toSend, 0, 0xFF);
    master = state.bool("master", master);
    slave = state.bool("slave", slave);
    startWanted = state.bool("startWanted", startWanted);
    owesInterrupt = state.bool("owesInterrupt", owesInterrupt);
  }
}
