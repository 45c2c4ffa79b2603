package org.frsim.core.cpu;

import java.util.List;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.jspecify.annotations.Nullable;

/** How one chip's CPU differs from the architecture. A chip gives it to {@link Cpu#setModel}. */
public record CpuModel(List<Erratum> errata) {
  /** The CPU as the architecture defines it. */
  public static final CpuModel STANDARD = new CpuModel(List.of());

  public CpuModel {
    errata = List.copyOf(errata);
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
