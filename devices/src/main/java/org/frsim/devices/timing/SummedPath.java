package org.frsim.devices.timing;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.cpu.Timing;

/** The {@link InstructionFacts} of a path, added up as far as they are the same on every run. */
abstract class SummedPath implements Timing.Path {
  /**
   * A data access.
   *
   * @param step the place of its instruction in the path
   * @param cyclesBefore what the instructions before that take, with their inner interlocks
   */
  record Access(int step, int cyclesBefore, int size, boolean write) {}

  final int[] pcs;
  final long[] facts;

  /** By instruction: the cycles before it is fetched, with the inner interlocks up to its own. */
  final int[] fetchedAfter;

  final Access[] accesses;

  /** The facts of the one instruction whose interlock depends on what came before the path. */
  final long first;

  final int innerInterlocks;
  final int cycles;
  final int hazardLeft;

  SummedPath(List<Timing.Executed> instructions) {
    pcs = new int[instructions.size()];
    facts = new long[pcs.length];
    fetchedAfter = new int[pcs.length];
    List<Access> made = new ArrayList<>();
    int hazard = InstructionFacts.NO_HAZARD;
    int interlocks = 0;
    int sum = 0;
    for (int step = 0; step < pcs.length; step++) {
      Timing.Executed instruction = instructions.get(step);
      pcs[step] = instruction.pc();
      facts[step] = InstructionFacts.workOut(instruction.word());
      for (Timing.DataAccess access : instruction.accesses()) {
        made.add(new Access(step, sum + interlocks, access.size(), access.write()));
      }
      interlocks += InstructionFacts.interlock(facts[step], hazard);
      fetchedAfter[step] = sum + interlocks;
      hazard = InstructionFacts.hazardLeft(facts[step]);
      sum += InstructionFacts.cycles(facts[step]);
    }
    accesses = made.toArray(new Access[0]);
    first = facts[0];
    innerInterlocks = interlocks;
    cycles = sum;
    hazardLeft = hazard;
  }
}
