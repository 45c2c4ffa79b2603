package org.frsim.devices.crypto;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.frsim.core.Hex;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.jspecify.annotations.Nullable;

/**
 * What every engine has: control and status registers, a busy time, an interrupt request, and a
 * guard that reports each access that does not fit. An engine computes a result at once, and this
 * class delays when firmware may see it.
 */
final class EngineCommon implements BusTarget {
  final DeviceContext device;
  final RegisterSpace space;
  final Registers registers;
  final Register control;
  private final Signal request;

  private final Clock clock;
  private final Event finish;
  private final Field interruptEnabled;
  private final Field done;
  private final Field error;
  private final String prefix;
  private long idleAt;

  /** The range of the one register or RAM that also takes bytes and half-words. */
  private int anyWidthFrom;

  private int anyWidthTo;
  private @Nullable BusTarget ram;

  EngineCommon(Backplane backplane, Block block) {
    String name = block.name();
    int size = block.type().span();
    device = backplane.machine().newDevice(name, "docs/crypto.md");
    space = new RegisterSpace(backplane.machine().rules(), block.address(), size, device.section());
    backplane.place(block.address(), size, this);
    registers = device.registers(space, 0);
    clock = backplane.busClock();
    request = device.signal("request");
    backplane.share(backplane.externalInterrupt(block.externalInterrupt()), request);
    finish = device.event("finish", this::finished);
    prefix = name.toUpperCase(Locale.ROOT) + "_";

    control = word("CR", 0x00, "Control").onWrite(this::updateRequest);
    interruptEnabled = control.flag("INTE", 8).describedAs("Interrupt on DONE or ERR");
    Register status = word("SR", 0x04, "Status").onWrite(this::updateRequest);
    status.flag("BUSY", 0).describedAs("The engine is working").shows(this::isBusy);
    status.forecast(() -> isBusy() ? Forecast.until(clock, idleAt) : Forecast.STEADY);
    done =
        status
            .flag("DONE", 1)
            .describedAs("All work is finished")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    error =
        status
            .flag("ERR", 2)
            .describedAs("An operand or a step was wrong")
            .clearedByWritingZero()
            .readsOnesWhenModified();

    device.state(state -> idleAt = state.i64("idleAt", idleAt));
    device.onReset(level -> restart());
  }

  Register word(String name, int offset, String description) {
    return registers.word(prefix + name, offset).describedAs(description);
  }

  /** Registers named NAME0, NAME1 and so on. */
  List<Register> words(String name, int offset, int count, String description) {
    List<Register> declared = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      declared.add(word(name + i, offset + 4 * i, description + ", word " + i));
    }
    return declared;
  }

  void allowAnyWidth(int offset, int size) {
    anyWidthFrom = offset;
    anyWidthTo = offset + size;
  }

  /** The target is given offsets from the RAM's start. */
  void mapRam(int offset, int size, BusTarget target) {
    allowAnyWidth(offset, size);
    ram = target;
  }

  /** Aborts the work under way and clears the flags. */
  void restart() {
    idleAt = 0;
    finish.cancel();
    done.set(false);
    error.set(false);
    updateRequest();
  }

  /** Queues work behind what the engine has already. DONE is set when all of it is over. */
  void work(long cycles) {
    idleAt = Math.max(idleAt, clock.cycles()) + cycles;
    done.set(false);
    updateRequest();
    // A pending event reschedules itself when it fires, which is cheaper than moving it for each
    // block.
    if (!finish.isPending()) {
      finish.atCycle(clock, idleAt);
    }
  }

  boolean isBusy() {
    return finish.isPending() && clock.cycles() < idleAt;
  }

  /** How many blocks are unfinished, if each takes this long. */
  int backlog(int cyclesPerBlock, int most) {
    long left = idleAt - clock.cycles();
    return left <= 0 ? 0 : (int) Math.min(most, (left - 1) / cyclesPerBlock + 1);
  }

  /** Sets ERR, as hardware would for an operand that it cannot use. */
  void fail() {
    error.set(true);
    updateRequest();
  }

  /** Sets ERR and warns, for a step that the protocol does not allow. */
  void misuse(String what) {
    fail();
    misfit(what);
  }

  @Override
  public int read(int offset, int size, Access access) {
    if (ram != null && takesAnyWidth(offset)) {
      return ram.read(offset - anyWidthFrom, size, access);
    }
    return access == Access.PEEK || fits(offset, size, false)
        ? space.read(offset, size, access)
        : 0;
  }

  @Override
  public @Nullable Forecast forecast(int offset, int size) {
    Register register = space.registerAt(offset, false);
    boolean allowed = register != null && register.isReadable() && size == Integer.BYTES;
    return allowed && !takesAnyWidth(offset) ? space.forecast(offset, size) : null;
  }

  @Override
  public void write(int offset, int size, int value) {
    if (ram != null && takesAnyWidth(offset)) {
      ram.write(offset - anyWidthFrom, size, value);
    } else if (fits(offset, size, true)) {
      space.write(offset, size, value);
    }
  }

  private boolean takesAnyWidth(int offset) {
    return offset >= anyWidthFrom && offset < anyWidthTo;
  }

  private boolean fits(int offset, int size, boolean write) {
    Register register = space.registerAt(offset, write);
    String problem;
    if (register == null) {
      problem = "no register is there";
    } else if (write ? !register.isWritable() : !register.isReadable()) {
      problem = register.name() + (write ? " is read-only" : " is write-only");
    } else if (size != 4 && !takesAnyWidth(offset)) {
      problem = register.name() + " takes only 32-bit access";
    } else {
      return true;
    }
    misfit(
        (write ? "write to " : "read of ")
            + Hex.word(space.usualAddress() + offset)
            + ", but "
            + problem);
    return false;
  }

  private void misfit(String what) {
    device.broken(
        CryptoRule.CRYPTO_LAYOUT,
        what
            + "; the crypto engines' registers are frsim's own design, so a driver for the real chip must be changed");
  }

  private void finished() {
    if (clock.cycles() < idleAt) {
      finish.atCycle(clock, idleAt);
    } else {
      done.set(true);
      updateRequest();
    }
  }

  private void updateRequest() {
    request.set(interruptEnabled.isSet() && (done.isSet() || error.isSet()));
  }
}
