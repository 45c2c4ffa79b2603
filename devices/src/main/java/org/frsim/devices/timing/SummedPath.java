package org.frsim.devices.timing;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.cpu.Timing;

/** The cycles, interlocks and data accesses of a path that are the same on every run of it. */
abstract class SummedPath implements Timing.Path {
  /**
   * A data access.
   *
   * @param step the place of its instruction in the path
   * @param cyclesBefore what the instructions before that take, with their inner interlocks
   */
  record Access(int step, int cyclesBefore, int size, boolean write) {}

  final int[] pcs;
  final long[] info;

  /** By instruction: the cycles before it is fetched, with the inner interlocks up to its own. */
  final int[] fetchedAfter;

  final Access[] accesses;

  /** The first instruction, the only one whose interlock depends on what ran before the path. */
  final long first;

  final int innerInterlocks;
  final int cycles;
  final int hazardLeft;

  SummedPath(List<Timing.Executed> instructions) {
    pcs = new int[instructions.size()];
    info = new long[pcs.length];
    fetchedAfter = new int[pcs.length];
    List<Access> made = new ArrayList<>();
    int hazard = PipelineInfo.NO_HAZARD;
    int interlocks = 0;
    int sum = 0;
    for (int step = 0; step < pcs.length; step++) {
      Timing.Executed instruction = instructions.get(step);
      pcs[step] = instruction.pc();
      info[step] = PipelineInfo.workOut(instruction.word());
      for (Timing.DataAccess access : instruction.accesses()) {
        made.add(new Access(step, sum + interlocks, access.size(), access.write()));
      }
      interlocks += PipelineInfo.interlock(info[step], hazard);
      fetchedAfter[step] = sum + interlocks;
      hazard = PipelineInfo.hazardLeft(info[step]);
      sum += PipelineInfo.cycles(info[step]);
    }
    accesses = made.toArray(new Access[0]);
    first = info[0];
    innerInterlocks = interlocks;
    cycles = sum;
    hazardLeft = hazard;
  }
}
