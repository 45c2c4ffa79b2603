package org.frsim.devices.lan;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Reset;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;
import org.jspecify.annotations.Nullable;

/**
 * A 10/100 PHY with the registers of IEEE 802.3 clause 22 and the auto-negotiation of clause 28. It
 * is a part of the board, so only the reset pin resets it, and it has its link by the time the CPU
 * starts.
 */
final class Phy implements Stateful {
  static final int CONTROL = 0;
  static final int STATUS = 1;
  static final int ADVERTISEMENT = 4;
  static final int PARTNER_ABILITY = 5;

  static final int SPEED_100 = 1 << 13;
  static final int NEGOTIATE = 1 << 12;
  static final int RESTART = 1 << 9;
  static final int FULL_DUPLEX = 1 << 8;
  static final int LINK_UP = 1 << 2;
  static final int ADVERTISE_ALL = 0x01E1;

  private static final int ADDRESS = 1;
  private static final int BROADCAST_ADDRESS = 0;
  private static final int IDENTIFIER_HIGH = 2;
  private static final int IDENTIFIER_LOW = 3;
  private static final int EXPANSION = 6;

  /** This identifier belongs to no real part. */
  private static final int IDENTIFIER = 0x4652_0010;

  private static final int RESET = 1 << 15;
  private static final int LOOPBACK = 1 << 14;
  private static final int POWER_DOWN = 1 << 11;
  private static final int ISOLATE = 1 << 10;
  private static final int CONTROL_STORED = 0x7D80;
  private static final int CONTROL_AT_RESET = SPEED_100 | NEGOTIATE | FULL_DUPLEX;

  /** The four modes, auto-negotiation and the extended registers. */
  private static final int CAPABILITIES = 0x7809;

  private static final int NEGOTIATION_COMPLETE = 1 << 5;
  private static final int ADVERTISEMENT_STORED = 0x2DE0;
  private static final int SELECTOR_802_3 = 1;
  private static final int ACKNOWLEDGE = 1 << 14;
  private static final int PARTNER_NEGOTIATES = 1;
  private static final int PAGE_RECEIVED = 1 << 1;

  /** A real PHY takes a second or two, which would only slow every boot. */
  private static final long LINK_NANOS = 1_000_000;

  private final Event linkEvent;
  private Runnable linkListener = () -> {};
  private int control = CONTROL_AT_RESET;
  private int advertisement = ADVERTISE_ALL;
  private int partnerAbility;
  private int expansion;
  private boolean cableIn = true;
  private int partner = LinkMode.ALL;
  private boolean linkUp;
  private boolean linkFailed;
  private LinkMode mode = LinkMode.FULL_100;
  private LinkMode partnerMode = LinkMode.FULL_100;

  Phy(DeviceContext device) {
    linkEvent = device.event("link", this::establishLink).background();
    device.state(this);
    device.onReset(
        level -> {
          if (level == Reset.PIN) {
            resetRegisters();
            linkEvent.cancel();
            linkFailed = false;
            establishLink();
          }
        });
  }

  void onLinkChange(Runnable listener) {
    linkListener = listener;
  }

  boolean answersAt(int address) {
    return address == ADDRESS || address == BROADCAST_ADDRESS;
  }

  /** The mode of the link, or of the last one. In loopback the control register alone sets it. */
  LinkMode mode() {
    return isLoopback() ? forcedMode() : mode;
  }

  LinkMode partnerMode() {
    return partnerMode;
  }

  boolean isLoopback() {
    return (control & (LOOPBACK | ISOLATE | POWER_DOWN)) == LOOPBACK;
  }

  /** Whether the MAC is joined to the cable, and the cable to a partner. */
  boolean passesFrames() {
    return linkUp && (control & (LOOPBACK | ISOLATE)) == 0;
  }

  int read(int register) {
    return switch (register) {
      case CONTROL -> control;
      case STATUS -> readStatus();
      case IDENTIFIER_HIGH -> IDENTIFIER >>> 16;
      case IDENTIFIER_LOW -> IDENTIFIER & 0xFFFF;
      case ADVERTISEMENT -> advertisement;
      case PARTNER_ABILITY -> partnerAbility;
      case EXPANSION -> readExpansion();
      default -> 0;
    };
  }

  void write(int register, int value) {
    if (register == ADVERTISEMENT) {
      advertisement = (value & ADVERTISEMENT_STORED) | SELECTOR_802_3;
    } else if (register == CONTROL && (value & RESET) != 0) {
      resetRegisters();
    } else if (register == CONTROL) {
      int changed = control ^ value;
      control = value & CONTROL_STORED;
      int restart = negotiates() ? value & RESTART : changed & (SPEED_100 | FULL_DUPLEX);
      if (restart != 0 || (changed & (NEGOTIATE | POWER_DOWN)) != 0) {
        restartLink();
      }
    }
  }

  void cableMessage(byte[] message) {
    if (message.length == 1 && cableIn != (message[0] != 0)) {
      cableIn = !cableIn;
      restartLink();
    }
  }

  void partnerMessage(byte[] message) {
    if (message.length == 1) {
      partner = message[0] & (LinkMode.ALL | LinkMode.FIXED);
      restartLink();
    }
  }

  @Override
  public void visitState(StateVisitor state) {
    control = state.i32("control", control, 0, 0xFFFF);
    advertisement = state.i32("advertisement", advertisement, 0, 0xFFFF);
    partnerAbility = state.i32("partnerAbility", partnerAbility, 0, 0xFFFF);
    expansion = state.i32("expansion", expansion, 0, 0xFFFF);
    cableIn = state.bool("cableIn", cableIn);
    partner = state.i32("partner", partner, 0, 0xFF);
    linkUp = state.bool("linkUp", linkUp);
    linkFailed = state.bool("linkFailed", linkFailed);
    mode = state.choice("mode", mode);
    partnerMode = state.choice("partnerMode", partnerMode);
  }

  /** The link bit latches low: a failure shows once, even if the link has come back. */
  private int readStatus() {
    int status = CAPABILITIES;
    status |= linkUp && !linkFailed ? LINK_UP : 0;
    status |= linkUp && negotiates() ? NEGOTIATION_COMPLETE : 0;
    linkFailed = false;
    return status;
  }

  private int readExpansion() {
    int value = expansion;
    expansion &= ~PAGE_RECEIVED;
    return value;
  }

  private void resetRegisters() {
    control = CONTROL_AT_RESET;
    advertisement = ADVERTISE_ALL;
    restartLink();
  }

  private void restartLink() {
    linkFailed |= linkUp;
    linkUp = false;
    partnerAbility = 0;
    expansion = 0;
    if (!negotiates()) {
      mode = forcedMode();
    }
    linkEvent.afterNanos(LINK_NANOS);
    linkListener.run();
  }

  private void establishLink() {
    LinkMode theirs = cableIn && (control & POWER_DOWN) == 0 ? choosePartnerMode() : null;
    if (theirs == null) {
      return;
    }
    partnerMode = theirs;
    if (!negotiates()) {
      mode = forcedMode();
    } else if ((partner & LinkMode.FIXED) != 0) {
      // Parallel detection finds the speed, but cannot tell the duplex.
      mode = LinkMode.of(theirs.isFast(), false);
      partnerAbility = mode.bit() << LinkMode.ABILITY_SHIFT;
    } else {
      mode = theirs;
      partnerAbility = ACKNOWLEDGE | (partner << LinkMode.ABILITY_SHIFT) | SELECTOR_802_3;
      expansion = PAGE_RECEIVED | PARTNER_NEGOTIATES;
    }
    linkUp = true;
    linkListener.run();
  }

  /** Null if the two ends have no speed in common. */
  private @Nullable LinkMode choosePartnerMode() {
    if (negotiates()) {
      boolean fixed = (partner & LinkMode.FIXED) != 0;
      int ours = fixed ? LinkMode.ALL : advertisement >>> LinkMode.ABILITY_SHIFT;
      return LinkMode.bestOf(partner & ours);
    }
    // If firmware forces a mode, we assume that the partner is set to match, where it supports that
    // mode.
    LinkMode forced = forcedMode();
    return (partner & forced.bit()) != 0
        ? forced
        : LinkMode.bestOf(partner & forced.bitsAtSameSpeed());
  }

  private boolean negotiates() {
    return (control & NEGOTIATE) != 0;
  }

  private LinkMode forcedMode() {
    return LinkMode.of((control & SPEED_100) != 0, (control & FULL_DUPLEX) != 0);
  }
}
