package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.frsim.core.Hex;
import org.frsim.core.bus.Lanes;
import org.frsim.debug.polling.WantedBits;
import org.frsim.devices.stub.StubRegister.Step;

/** A stub register as the search has it so far. It is immutable, and each change gives a copy. */
final class StubGuess {
  final String name;
  final int address;
  final int size;
  private int ones;
  private int zeros;
  private int sequenceMask;
  private List<Step> sequence = List.of();
  private boolean repeats;
  private int counterStep;
  private boolean terminal;
  private List<String> evidence = List.of();

  StubGuess(String name, int address, int size) {
    this.name = name;
    this.address = address;
    this.size = size;
  }

  StubGuess(int address, int size) {
    this(String.format("reg-%08x", address), address, size);
  }

  boolean isPlain() {
    return evidence.isEmpty();
  }

  boolean isTerminal() {
    return terminal;
  }

  List<String> evidence() {
    return evidence;
  }

  /** How much it assumes. A fixed bit is the least. */
  int complexity() {
    return ((ones | zeros) != 0 ? 1 : 0)
        + sequence.size()
        + (repeats ? 4 : 0)
        + (counterStep != 0 ? 2 : 0);
  }

  StubGuess asTerminal(String why) {
    StubGuess copy = copy(why);
    copy.terminal = true;
    return copy;
  }

  StubGuess counting(int step, String why) {
    StubGuess copy = copy(why);
    copy.release(-1);
    copy.counterStep = step;
    return copy;
  }

  /** Makes every read give the bits. */
  StubGuess always(WantedBits bits, String why) {
    StubGuess copy = copy(why);
    copy.release(maskOf(bits));
    copy.ones |= valueOf(bits);
    copy.zeros |= maskOf(bits) & ~valueOf(bits);
    return copy;
  }

  /** Leaves the earlier reads as they were, and gives the bits from this read on. */
  StubGuess fromThisRead(WantedBits bits, String why) {
    if (repeats || counterStep != 0 || bits.read().index() == 0) {
      return always(bits, why);
    }
    StubGuess copy = withSequenceOver(bits, why);
    List<Step> steps = new ArrayList<>();
    int left = bits.read().index();
    int value = 0;
    for (int i = 0; i < copy.sequence.size() && left >= 0; i++) {
      Step step = copy.sequence.get(i);
      boolean isCurrent = i == copy.sequence.size() - 1 || step.reads() > left;
      value = step.value();
      if (left > 0) {
        steps.add(new Step(value, isCurrent ? left : step.reads()));
      }
      left = isCurrent ? -1 : left - step.reads();
    }
    steps.add(new Step((value & ~maskOf(bits)) | valueOf(bits), 1));
    copy.sequence = steps;
    return copy;
  }

  /** Goes round all the values that have been wanted, so that a wait for any of them ends. */
  StubGuess inTurn(WantedBits bits, String why) {
    StubGuess copy = withSequenceOver(bits, why);
    Set<Integer> values = new LinkedHashSet<>();
    copy.sequence.forEach(step -> values.add(step.value()));
    int last = copy.sequence.get(copy.sequence.size() - 1).value();
    values.add((last & ~maskOf(bits)) | valueOf(bits));
    copy.sequence = values.stream().map(value -> new Step(value, 1)).toList();
    copy.repeats = true;
    copy.counterStep = 0;
    return copy;
  }

  /** Takes over the behaviour of a narrower stub that lies inside it. */
  StubGuess absorbing(StubGuess part) {
    int shift = shiftOf(part.address, part.size);
    StubGuess copy = copy(part.evidence);
    copy.ones |= part.ones << shift;
    copy.zeros |= part.zeros << shift;
    if (!part.sequence.isEmpty()) {
      copy.sequenceMask = part.sequenceMask << shift;
      copy.sequence =
          part.sequence.stream()
              .map(step -> new Step(step.value() << shift, step.reads()))
              .toList();
      copy.repeats = part.repeats;
    }
    return copy;
  }

  /** Its keys in a board file, as it stands for this many registers in a row. */
  String toYaml(int count) {
    StringJoiner keys = new StringJoiner(", ", "{", "}");
    keys.add("address: " + Hex.word(address)).add("width: " + Byte.SIZE * size);
    if (count > 1) {
      keys.add("count: " + count);
    }
    boolean isConstant = (ones | zeros) == Lanes.mask(size);
    if (isConstant) {
      keys.add("value: " + hex(ones)).add("read-only: true");
    }
    if (ones != 0 && !isConstant) {
      keys.add("ones: " + hex(ones));
    }
    if (zeros != 0 && !isConstant) {
      keys.add("zeros: " + hex(zeros));
    }
    if (!sequence.isEmpty()) {
      keys.add("mask: " + hex(sequenceMask));
      keys.add("sequence: " + sequence.stream().map(this::toYaml).toList());
      if (repeats) {
        keys.add("repeat: true");
      }
    }
    if (counterStep != 0) {
      keys.add("counter: {step: " + counterStep + "}");
    }
    if (terminal) {
      keys.add("terminal: true");
    }
    return keys.toString();
  }

  private String toYaml(Step step) {
    String value = hex(step.value() & sequenceMask);
    return step.reads() == 1 ? value : "{value: " + value + ", reads: " + step.reads() + "}";
  }

  /** Moves bits into the sequence, with the value that they had at the read. */
  private StubGuess withSequenceOver(WantedBits bits, String why) {
    StubGuess copy = copy(why);
    int added = maskOf(bits) & ~sequenceMask;
    int had = (bits.read().value() << shiftOf(bits)) & added;
    copy.sequence =
        (sequence.isEmpty() ? List.of(new Step(0, 1)) : sequence)
            .stream()
                .map(step -> new Step((step.value() & sequenceMask) | had, step.reads()))
                .toList();
    copy.sequenceMask |= added;
    copy.ones &= ~added;
    copy.zeros &= ~added;
    return copy;
  }

  private void release(int bits) {
    ones &= ~bits;
    zeros &= ~bits;
    sequenceMask &= ~bits;
    if (sequenceMask == 0) {
      sequence = List.of();
      repeats = false;
    }
  }

  private int maskOf(WantedBits bits) {
    return bits.mask() << shiftOf(bits);
  }

  private int valueOf(WantedBits bits) {
    return bits.value() << shiftOf(bits);
  }

  private int shiftOf(WantedBits bits) {
    return shiftOf(bits.read().address(), bits.read().size());
  }

  private int shiftOf(int partAddress, int partSize) {
    return Byte.SIZE * (address + size - partAddress - partSize);
  }

  private String hex(int value) {
    return String.format("0x%0" + 2 * size + "x", value);
  }

  private StubGuess copy(String why) {
    return copy(List.of(why));
  }

  private StubGuess copy(List<String> moreEvidence) {
    StubGuess copy = new StubGuess(name, address, size);
    copy.ones = ones;
    copy.zeros = zeros;
    copy.sequenceMask = sequenceMask;
    copy.sequence = sequence;
    copy.repeats = repeats;
    copy.counterStep = counterStep;
    copy.terminal = terminal;
    copy.evidence = Stream.concat(evidence.stream(), moreEvidence.stream()).distinct().toList();
    return copy;
  }
}
