package org.frsim.debug.analysis;

import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;

/** Lets two tracers share the machine's one place for a tracer. */
record TracerPair(Probes.Tracer first, Probes.Tracer second) implements Probes.Tracer {
  static void add(Probes probes, Probes.Tracer tracer) {
    Probes.Tracer present = probes.tracer();
    probes.setTracer(present == null ? tracer : new TracerPair(present, tracer));
  }

  @Override
  public void executed(int pc, Instruction instruction) {
    first.executed(pc, instruction);
    second.executed(pc, instruction);
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    first.enteredHandler(vector, returnAddress);
    second.enteredHandler(vector, returnAddress);
  }
}
