package org.frsim.core.device;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.RuleChecker;
import org.jspecify.annotations.Nullable;

/**
 * A range of addresses that holds the registers of one or more devices. An access of any width is
 * split among the registers that it covers, lowest address first. Registers may share an address if
 * one is read-only and the other write-only, or if they are {@linkplain Register#presentWhen
 * banked}.
 */
public final class RegisterSpace implements BusTarget {
  private static final int PAGE_BITS = 8;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private record Filler(int offset, int size, BusTarget target) {}

  private final List<Filler> fillers = new ArrayList<>();
  private final RuleChecker rules;
  private final int usualAddress;
  private final String section;

  /** For each byte, the registers that cover it; in pages, as spaces are large and nearly empty. */
  private final Register[] @Nullable [] @Nullable [] pages;

  /** Firmware polls a status or drains a FIFO by reading one register again and again. */
  private @Nullable Register lastRead;

  /**
   * Makes an empty space.
   *
   * @param usualAddress where the manual's address map puts it, for headers and debuggers
   * @param section where the manual lists its registers, for warnings about the gaps
   */
  public RegisterSpace(RuleChecker rules, int usualAddress, int size, String section) {
    this.rules = rules;
    this.usualAddress = usualAddress;
    this.section = section;
    this.pages = new Register[(size + PAGE_MASK) >>> PAGE_BITS][][];
  }

  public int usualAddress() {
    return usualAddress;
  }

  /**
   * Accesses to this range that reach no register go to the target, at offsets from its start.
   * Where ranges overlap, the later one answers.
   */
  public void fillGaps(int offset, int size, BusTarget target) {
    fillers.add(0, new Filler(offset, size, target));
  }

  /** The register that a read or a write of this byte would reach now. */
  public @Nullable Register registerAt(int offset, boolean write) {
    Register[] candidates = candidatesAt(offset);
    if (candidates == null) {
      return null;
    }
    Register found = null;
    for (Register register : candidates) {
      if (register.isPresent()) {
        if (write ? register.isWritable() : register.isReadable()) {
          return register;
        }
        found = register;
      }
    }
    return found;
  }

  @Override
  public int read(int offset, int size, Access access) {
    if (access == Access.FETCH) {
      throw refuseFetch(usualAddress + offset);
    }
    Register register = lastRead;
    if (register == null || !register.isExactly(offset, size)) {
      register = registerAt(offset, false);
      if (register == null || !register.isExactly(offset, size)) {
        return readParts(offset, size, access);
      }
      lastRead = isAlone(offset, register) ? register : null;
    }
    return register.read(size, access);
  }

  @Override
  public @Nullable Forecast forecast(int offset, int size) {
    Forecast found = null;
    for (int at = offset; at != offset + size; at++) {
      Register register = registerAt(at, false);
      if (hasUnpredictableBank(at)) {
        return null;
      }
      if (register != null && register.isExactly(offset, size)) {
        return register.forecastRead(size);
      }
      if (register != null) {
        // A read of a part of a register, or of several, is forecast only if nothing moves.
        found = register.forecastRead(size);
        if (!Forecast.STEADY.equals(found)) {
          return null;
        }
      }
    }
    Filler filler = found == null ? fillerAt(offset) : null;
    return filler == null ? found : filler.target().forecast(offset - filler.offset(), size);
  }

  /**
   * A short cut for repeating this access. Null unless it always reaches one and the same register.
   */
  public @Nullable RegisterAccess decode(int offset, int size, boolean write) {
    Register register = registerAt(offset, write);
    for (int at = offset; register != null && at != offset + size; at++) {
      if (!register.equals(registerAt(at, write)) || isBanked(at)) {
        return null;
      }
    }
    return register == null ? null : new RegisterAccess(register, offset, size);
  }

  private boolean isBanked(int offset) {
    Register[] candidates = candidatesAt(offset);
    for (int i = 0; candidates != null && i < candidates.length; i++) {
      if (candidates[i].isBanked()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a register that promises nothing might take this byte over as time passes. */
  private boolean hasUnpredictableBank(int offset) {
    Register[] candidates = candidatesAt(offset);
    for (int i = 0; candidates != null && i < candidates.length; i++) {
      if (candidates[i].isBanked() && !candidates[i].hasForecast()) {
        return true;
      }
    }
    return false;
  }

  private Register @Nullable [] candidatesAt(int offset) {
    int page = offset >>> PAGE_BITS;
    Register[][] bytes = page < pages.length ? pages[page] : null;
    return bytes == null ? null : bytes[offset & PAGE_MASK];
  }

  private static GuestFault refuseFetch(int address) {
    String hint = address == 0 ? " (a null pointer, or no reset vector at 0x000ffffc)" : "";
    return new GuestFault("instruction fetch from I/O space at " + Hex.word(address) + hint);
  }

  private int readParts(int offset, int size, Access access) {
    int end = offset + size;
    int result = 0;
    boolean hit = false;
    for (int at = offset; at != end; ) {
      Register register = registerAt(at, false);
      if (register == null) {
        at++;
        continue;
      }
      hit = true;
      int registerEnd = register.offset() + register.size();
      int upTo = Math.min(end, registerEnd);
      int part = (register.read(size, access) >>> (8 * (registerEnd - upTo))) & lanes(upTo - at);
      result |= part << (8 * (end - upTo));
      at = upTo;
    }
    return hit ? result : readGap(offset, size, access);
  }

  @Override
  public void write(int offset, int size, int value) {
    int end = offset + size;
    boolean hit = false;
    for (int at = offset; at != end; ) {
      Register register = registerAt(at, true);
      if (register == null) {
        at++;
        continue;
      }
      hit = true;
      int registerEnd = register.offset() + register.size();
      int upTo = Math.min(end, registerEnd);
      int shift = 8 * (registerEnd - upTo);
      register.write(size, (value >>> (8 * (end - upTo))) << shift, lanes(upTo - at) << shift);
      at = upTo;
    }
    if (!hit) {
      writeGap(offset, size, value);
    }
  }

  void add(Register register) {
    lastRead = null;
    for (int at = register.offset(); at < register.offset() + register.size(); at++) {
      Register[][] bytes = pages[at >>> PAGE_BITS];
      if (bytes == null) {
        bytes = new Register[PAGE_MASK + 1][];
        pages[at >>> PAGE_BITS] = bytes;
      }
      Register[] before = bytes[at & PAGE_MASK];
      Register[] after =
          before == null ? new Register[1] : Arrays.copyOf(before, before.length + 1);
      after[after.length - 1] = register;
      bytes[at & PAGE_MASK] = after;
    }
  }

  private boolean isAlone(int offset, Register register) {
    Register[] candidates = candidatesAt(offset);
    return candidates != null && candidates.length == 1 && !register.isBanked();
  }

  private int readGap(int offset, int size, Access access) {
    Filler filler = fillerAt(offset);
    if (filler != null) {
      return filler.target().read(offset - filler.offset(), size, access);
    }
    if (access != Access.PEEK) {
      rules.unanswered(usualAddress + offset, size, 0, false);
      reportGap("read of", offset);
    }
    return 0;
  }

  private void writeGap(int offset, int size, int value) {
    Filler filler = fillerAt(offset);
    if (filler != null) {
      filler.target().write(offset - filler.offset(), size, value);
    } else {
      rules.unanswered(usualAddress + offset, size, value, true);
      reportGap("write to", offset);
    }
  }

  private @Nullable Filler fillerAt(int offset) {
    for (Filler filler : fillers) {
      if (offset >= filler.offset() && offset - filler.offset() < filler.size()) {
        return filler;
      }
    }
    return null;
  }

  private void reportGap(String what, int offset) {
    String address = Hex.word(usualAddress + offset);
    rules.broken(
        CoreRule.RESERVED_ADDRESS, section, what + " " + address + ", where no register is");
  }

  static int lanes(int bytes) {
    return -1 >>> (32 - 8 * bytes);
  }
}
