package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.frsim.core.Stop;
import org.frsim.core.bus.Window;
import org.frsim.devices.AddressMap;
import org.frsim.devices.Backplane;
import org.frsim.emulation.EmulatedBoard;
import org.jspecify.annotations.Nullable;

/**
 * Works out from one run's accesses which parts the board lacks, whatever values they should give:
 * RAM, registers that keep what is written, and terminals.
 */
final class MissingParts implements UnknownHardware.Listener {
  private static final int PAGE = 1 << 10;

  /**
   * Variables are usually near the stack, so RAM for a stack fills an aligned block of this size.
   */
  private static final int STACK_BLOCK = 1 << 16;

  /** Below this, the I/O space has only registers. */
  private static final int LOWEST_RAM = 0x1000;

  private static final int WRITES_THAT_FILL_RAM = 64;
  private static final int MAX_NEW_ADDRESSES = 160;
  private static final int MAX_ADDRESSES = 4096;
  private static final int TEXT_SAMPLE = 64;
  private static final Pattern WORDS =
      Pattern.compile("(?s)(?=.*[A-Za-z]{2})(?=.*[ \\r\\n])[ -~\\t\\r\\n\\e]{3,}");

  private static final class Use {
    int size;
    boolean missing;
    final StringBuilder written = new StringBuilder();
  }

  private final EmulatedBoard board;
  private final BoardGuess guess;
  private final Map<Integer, Use> uses = new LinkedHashMap<>();
  private final Map<Integer, Integer> missingByPage = new HashMap<>();
  private Runnable onMissingRam = () -> {};
  private BoardGuess.@Nullable Ram ram;
  private int nextInRun;
  private int runLength;
  private int runStart;

  MissingParts(EmulatedBoard board, BoardGuess guess) {
    this.board = board;
    this.guess = guess;
  }

  /** Without its RAM, nothing more that the firmware does means anything. */
  void onMissingRam(Runnable action) {
    onMissingRam = action;
  }

  @Override
  public void accessed(int address, int size, int value, boolean write, boolean stubbed) {
    Use use = uses.get(address);
    if (use == null) {
      if (uses.size() == MAX_ADDRESSES) {
        return;
      }
      use = new Use();
      uses.put(address, use);
    }
    use.size = Math.max(use.size, size);
    if (write && use.written.length() < TEXT_SAMPLE) {
      use.written.append((char) Math.min(Integer.toUnsignedLong(value), 0xFFFF));
    }
    if (!stubbed && !use.missing) {
      use.missing = true;
      if (missingByPage.merge(address & -PAGE, 1, Integer::sum) > MAX_NEW_ADDRESSES) {
        needRam(
            address, PAGE, "The firmware uses too many addresses here for them to be registers");
      }
    }
    if (write && (!stubbed || guess.stubHolding(address) != null)) {
      lookForRam(address, size);
    }
  }

  void stopped(Stop stop) {
    Use use = uses.get(stop.pc() & -4);
    if (stop.reason() == Stop.Reason.CRASHED && use != null && !use.written.isEmpty()) {
      needRam(stop.pc(), PAGE, "The firmware runs code that it has written here");
    }
  }

  /** The guess with the parts that were missing, or null if none was. */
  @Nullable BoardGuess completed(BaseBoard base) {
    if (ram != null) {
      return guess.with(ram);
    }
    List<StubGuess> added = new ArrayList<>();
    uses.forEach(
        (address, use) -> {
          StubGuess present = guess.stubHolding(address);
          boolean isText = WORDS.matcher(use.written).matches() && !base.hasStubAt(address);
          if (use.missing || present != null || isText) {
            StubGuess stub = stubFor(base, address, use.size);
            if (isText && !stub.isTerminal() && stub.address + stub.size == address + use.size) {
              added.add(
                  stub.asTerminal(
                      "The firmware writes text here: \""
                          + use.written.toString().strip().lines().findFirst().orElse("")
                          + "\"."));
            } else if (!stub.equals(present)) {
              added.add(stub);
            }
          }
        });
    added.sort(Comparator.comparingInt(stub -> stub.isTerminal() ? Integer.MAX_VALUE : stub.size));
    return added.isEmpty() ? null : guess.with(added);
  }

  /**
   * The stub to change for an access. It is as wide as the widest access that the run made there.
   */
  StubGuess stubFor(BaseBoard base, int address, int size) {
    int widest = size;
    for (int width = size; width <= 4; width *= 2) {
      Use use = uses.get(address & -width);
      widest = use != null && use.size >= width ? width : widest;
    }
    StubGuess inherited = guess.stubHolding(address) == null ? base.stubAt(address) : null;
    return inherited != null && inherited.size >= size
        ? inherited
        : guess.stubFor(address & -widest, widest);
  }

  private void lookForRam(int address, int size) {
    if (address != nextInRun) {
      runStart = address;
      runLength = 0;
    }
    nextInRun = address + size;
    if (board.machine().isAccessingStackOrVectors()) {
      needRam(address, STACK_BLOCK, "The firmware keeps its stack here");
    } else if (++runLength == WRITES_THAT_FILL_RAM) {
      needRam(runStart, PAGE, "The firmware fills this range");
    }
  }

  private void needRam(int address, int blockSize, String why) {
    long at = Integer.toUnsignedLong(address);
    if (ram != null || at < LOWEST_RAM) {
      return;
    }
    long start = at & -PAGE;
    long end = start + PAGE;
    long block = at < AddressMap.IO_END ? Math.min(blockSize, LOWEST_RAM) : blockSize;
    long wantedEnd = (at & -block) + block;
    BoardGuess.Ram below = guess.ramEndingAt(start);
    if (below != null) {
      // Doubling finds the end of a large RAM in a few runs.
      wantedEnd = Math.min(1L << 32, Math.max(wantedEnd, 2 * below.end() - below.start()));
    }
    while (end < wantedEnd && isFree(end)) {
      end += PAGE;
    }
    while (below == null && start > (at & -block) && isFree(start - PAGE)) {
      start -= PAGE;
    }
    ram =
        below != null
            ? new BoardGuess.Ram(below.start(), end, below.evidence())
            : new BoardGuess.Ram(
                start,
                end,
                why + ", at " + Polls.place(board.program(), board.machine().cpu().pc) + ".");
    onMissingRam.run();
  }

  private boolean isFree(long page) {
    Backplane chip = Objects.requireNonNull(board.chip()).backplane();
    Window taken =
        chip.addressMap().fixedOverlapping(Window.device((int) page, PAGE, chip.coreIo()));
    return taken == null || (taken.memory() == null && guess.stubHolding(taken.start()) != null);
  }
}
