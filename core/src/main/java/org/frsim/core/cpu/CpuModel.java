package org.frsim.core.cpu;

import java.util.List;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.jspecify.annotations.Nullable;

/**
 * How one chip's CPU differs from the base architecture. A chip gives it to {@link Cpu#setModel}.
 *
 * @param hasBitSearch whether it has the FR80's SRCH0, SRCH1 and SRCHC
 */
public record CpuModel(List<Erratum> errata, boolean hasBitSearch) {
  /** The CPU as the architecture defines it. */
  public static final CpuModel STANDARD = new CpuModel(List.of());

  public CpuModel {
    errata = List.copyOf(errata);
  }

  public CpuModel(List<Erratum> errata) {
    this(errata, false);
  }

  public CpuModel withBitSearch() {
    return new CpuModel(errata, true);
  }

  /** As {@link Instruction#decode}, with the instructions that this CPU adds. */
  public Instruction decode(int word) {
    return hasBitSearch ? Instruction.decodeForFr80(word) : Instruction.decode(word);
  }

  /** The erratum that affects this instruction, if any does. */
  public @Nullable Erratum erratumOf(Instruction instruction) {
    if (instruction.operation.group == Operation.Group.READ_MODIFY_WRITE) {
      for (int i = 0; i < errata.size(); i++) {
        if (errata.get(i).affects(instruction)) {
          return errata.get(i);
        }
      }
    }
    return null;
  }
}
