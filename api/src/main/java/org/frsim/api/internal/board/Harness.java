package org.frsim.api.internal.board;

import org.frsim.api.HostInterface;
import org.frsim.api.I2c;
import org.frsim.api.internal.Target;
import org.frsim.devices.exif.HostEnd;
import org.jspecify.annotations.Nullable;

/** All that the API connects to a board. It is made before the board first runs. */
final class Harness {
  final Target target;
  final Waiter waiter;
  final Terminals terminals;
  final Hooks hooks;

  private final @Nullable Cable cable;
  private @Nullable PinHeader pins;
  private @Nullable I2c i2c;
  private @Nullable HostInterface hostInterface;

  Harness(Target target) {
    this.target = target;
    waiter = new Waiter(target);
    terminals = new Terminals(target, waiter);
    hooks = new Hooks(target.machine(), waiter);
    cable = Cable.isOn(target) ? new Cable(target, waiter) : null;
  }

  Cable cable() {
    if (cable == null) {
      throw Feed.lacking(target, "Ethernet");
    }
    return cable;
  }

  String latestFrames() {
    return cable == null ? "" : cable.latest();
  }

  PinHeader pins() {
    if (pins == null) {
      pins = new PinHeader(target, waiter);
    }
    return pins;
  }

  I2c i2c() {
    if (i2c == null) {
      i2c = new I2cProbe(target, waiter);
    }
    return i2c;
  }

  HostInterface hostInterface() {
    if (hostInterface == null) {
      Feed.port(target, "exif.write", "External IF");
      hostInterface = new HostSide(new HostEnd(target.machine()), waiter);
    }
    return hostInterface;
  }
}
