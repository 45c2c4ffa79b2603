package org.frsim.devices.lan;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.ChipRule;

/**
 * The management interface to the PHY (MB91403 manual 3.5). Polls happen at fixed intervals, but
 * one is scheduled only if it would find a change, so an idle board has no events.
 */
final class Smi implements Stateful {
  private static final int MDC_CYCLES_PER_COMMAND = 64;
  private static final int MDC_CYCLES_PER_POLL_UNIT = 128 * 5;
  private static final int NOTHING_ON_THE_LINE = 0xFFFF;
  private static final int NOT_CONFIGURED = -1;

  private final DeviceContext device;
  private final Clock clock;
  private final Phy phy;
  private final DataLink link;
  private final Event commandEvent;
  private final Event pollEvent;
  private final Field writes;
  private final Field commandRegister;
  private final Field commandAddress;
  private final Field failed;
  private final Field busy;
  private final Field data;
  private final Field pollInterval;
  private final Field pollAddress;
  private final Register control;
  private final Field wantsFast;
  private final Field wantsFullDuplex;
  private final Field wantsNegotiation;
  private final Register status;
  private final Field changed;
  private final Field linkUp;
  private final Field fast;
  private final Field fullDuplex;
  private final Field negotiated;
  private final Field divider;

  /** The value of SMI_CONTROL that the PHY was last given. */
  private int configured = NOT_CONFIGURED;

  private long firstPollCycle;

  Smi(DeviceContext device, Registers registers, Clock clock, Phy phy, DataLink link) {
    this.device = device;
    this.clock = clock;
    this.phy = phy;
    this.link = link;
    commandEvent = device.event("command", this::finishCommand);
    pollEvent = device.event("poll", this::poll).background();

    Register command = word(registers, "SMI_CMD", 0x28, "PHY command");
    writes = command.flag("WRITE", 15).describedAs("1 writes, 0 reads");
    commandRegister = command.field("REG_ADD", 8, 5).describedAs("PHY register");
    commandAddress = command.field("PHY_ADD", 0, 5).describedAs("PHY address");
    command
        .beforeWrite((previous, written, lanes) -> checkFree())
        .lockedWhen(() -> !isFree())
        .onWrite(this::startCommand);

    Register commandStatus = word(registers, "SMI_CMD_ST", 0x2C, "PHY command status").readOnly();
    failed = commandStatus.flag("CMD_ER", 1).describedAs("The command failed");
    busy = commandStatus.flag("CMD_ST", 0).describedAs("A command is under way");
    data =
        word(registers, "SMI_DATA", 0x30, "PHY data")
            .field("DATA", 0, 16)
            .describedAs("Value of the PHY register");
    pollInterval =
        word(registers, "SMI_POLLINTVL", 0x34, "Polling interval")
            .field("POLLINTVL", 0, 16)
            .describedAs("Polling interval; 0 is off")
            .onChange(this::restartPolling);
    pollAddress =
        word(registers, "SMI_PHY_ADD", 0x38, "Address to poll")
            .field("PHY_ADD", 0, 5)
            .describedAs("PHY address")
            .onChange(this::schedulePoll);

    control = word(registers, "SMI_CONTROL", 0x3C, "Link mode").resetTo(0b111);
    wantsFast = control.flag("LS_MODE", 2).describedAs("Ask for 100 Mbit/s");
    wantsFullDuplex = control.flag("LD_MODE", 1).describedAs("Ask for full duplex");
    wantsNegotiation = control.flag("LA_MODE", 0).describedAs("Ask for auto-negotiation");
    control.onWrite(this::schedulePoll);

    status = word(registers, "SMI_STATUS", 0x40, "Link status").resetTo(0b10110).readOnly();
    changed = status.flag("LINK_CHANGE", 4).describedAs("Change of the link status");
    linkUp = status.flag("LINK_STATUS", 3).describedAs("The link is up");
    fast = status.flag("LINK_SPEED", 2).describedAs("100 Mbit/s");
    fullDuplex = status.flag("LINK_DUPLEX", 1).describedAs("Full duplex");
    negotiated = status.flag("LINK_AUTO", 0).describedAs("Auto-negotiation is in use");
    status.afterRead(this::statusRead).steadyWhile(() -> !changed.isSet());

    Field interruptEnabled =
        word(registers, "SMI_INTENABLE", 0x44, "Link interrupt enable")
            .flag("LINK_CHANGE", 0)
            .describedAs("Change of the link status")
            .onChange(link::updateInterrupt);
    divider =
        word(registers, "SMI_MDCDIV", 0x48, "MDC divider")
            .resetTo(11)
            .field("MDCDIV", 0, 5)
            .describedAs("Divider for MDC");

    link.onLinkInterrupt(() -> changed.isSet() && interruptEnabled.isSet());
    phy.onLinkChange(this::schedulePoll);
    device.state(this);
    device.onReset(
        level -> {
          commandEvent.cancel();
          pollEvent.cancel();
          configured = NOT_CONFIGURED;
        });
  }

  /** The MAC learns its duplex from polling alone. */
  boolean isFullDuplex() {
    return fullDuplex.isSet();
  }

  @Override
  public void visitState(StateVisitor state) {
    configured = state.i32("configured", configured);
    firstPollCycle = state.i64("firstPollCycle", firstPollCycle);
  }

  private boolean isFree() {
    return !busy.isSet() && !pollInterval.isSet();
  }

  private void checkFree() {
    if (!isFree()) {
      String cause = busy.isSet() ? "SMI_CMD_ST.CMD_ST is 1" : "SMI_POLLINTVL is not 0";
      device.broken(ChipRule.SMI_BUSY, "smi.SMI_CMD written, and ignored, while " + cause);
    }
  }

  private void startCommand() {
    busy.set(true);
    commandEvent.afterCycles(clock, busCycles(MDC_CYCLES_PER_COMMAND));
  }

  private void finishCommand() {
    busy.set(false);
    boolean answered = phy.answersAt(commandAddress.get());
    failed.set(!answered);
    if (!writes.isSet()) {
      data.set(answered ? phy.read(commandRegister.get()) : NOTHING_ON_THE_LINE);
    } else if (answered) {
      phy.write(commandRegister.get(), data.get());
    }
  }

  private void restartPolling() {
    pollEvent.cancel();
    firstPollCycle = clock.cycles() + busCycles(MDC_CYCLES_PER_COMMAND);
    schedulePoll();
  }

  private void schedulePoll() {
    if (pollInterval.isSet() && !pollEvent.isPending()) {
      long period = busCycles((long) MDC_CYCLES_PER_POLL_UNIT * pollInterval.get());
      long elapsed = clock.cycles() - firstPollCycle;
      long polls = elapsed < 0 ? 0 : elapsed / period + 1;
      pollEvent.atCycle(clock, firstPollCycle + polls * period);
    }
  }

  private void poll() {
    int before = status.get();
    if (!phy.answersAt(pollAddress.get())) {
      // Only a command that succeeds clears the error again.
      failed.set(true);
      linkUp.set(false);
    } else if (configured != control.get()) {
      configurePhy();
      schedulePoll();
    } else {
      readLink();
    }
    if (status.get() != before) {
      changed.set(changed.isSet() || wantsNegotiation.isSet());
      link.updateInterrupt();
      schedulePoll();
    }
  }

  private void configurePhy() {
    configured = control.get();
    int mode = Phy.NEGOTIATE | Phy.RESTART;
    if (!wantsNegotiation.isSet()) {
      mode =
          (wantsFast.isSet() ? Phy.SPEED_100 : 0) | (wantsFullDuplex.isSet() ? Phy.FULL_DUPLEX : 0);
    }
    phy.write(Phy.ADVERTISEMENT, Phy.ADVERTISE_ALL);
    phy.write(Phy.CONTROL, mode);
  }

  private void readLink() {
    // The PHY's link bit latches low. If the failure is already reported, read the bit again for
    // the present state.
    linkUp.set(phyHasLink() || (!linkUp.isSet() && phyHasLink()));
    if (!linkUp.isSet()) {
      return;
    }
    int common = phy.read(Phy.ADVERTISEMENT) & phy.read(Phy.PARTNER_ABILITY);
    LinkMode mode =
        wantsNegotiation.isSet()
            ? LinkMode.bestOf(common >>> LinkMode.ABILITY_SHIFT)
            : LinkMode.of(wantsFast.isSet(), wantsFullDuplex.isSet());
    if (mode != null) {
      fast.set(mode.isFast());
      fullDuplex.set(mode.isFullDuplex());
    }
    negotiated.set(wantsNegotiation.isSet() && mode != null);
  }

  private boolean phyHasLink() {
    return (phy.read(Phy.STATUS) & Phy.LINK_UP) != 0;
  }

  private void statusRead() {
    changed.set(false);
    link.updateInterrupt();
  }

  private long busCycles(long mdcCycles) {
    return mdcCycles * 2 * (divider.get() + 1);
  }

  private static Register word(Registers registers, String name, int offset, String description) {
    return registers.word(name, offset).describedAs(description).widths(4);
  }
}
