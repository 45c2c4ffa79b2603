package org.frsim.devices.timing;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Timing;
import org.frsim.core.device.DeviceContext;

/** Accurate timing for a bare CPU, whose memory never makes it wait. */
public final class InterlockTiming implements Timing {
  private final PipelineInfo table = new PipelineInfo();
  private int hazard = PipelineInfo.NO_HAZARD;

  private int hazardAtIteration;

  private InterlockTiming() {}

  public static void install(Machine machine) {
    InterlockTiming timing = new InterlockTiming();
    DeviceContext device = machine.newDevice("timing", "MB91403 manual Appendix E");
    device.state(state -> timing.hazard = state.i32("hazard", timing.hazard));
    machine.setTiming(timing);
  }

  @Override
  public void accessed(int address, int size, boolean write) {}

  @Override
  public int retired(int pc, int word) {
    long info = table.of(word);
    int stall = PipelineInfo.interlock(info, hazard);
    hazard = PipelineInfo.hazardLeft(info);
    return stall;
  }

  @Override
  public Path pathOf(List<Executed> instructions) {
    return new SummedPath(instructions) {
      @Override
      public int retired(int[] addresses) {
        int stall = innerInterlocks + PipelineInfo.interlock(first, hazard);
        hazard = hazardLeft;
        return stall;
      }
    };
  }

  @Override
  public int enteredInterrupt() {
    hazard = PipelineInfo.NO_HAZARD;
    return 0;
  }

  @Override
  public int worstStall() {
    return 1;
  }

  @Override
  public void startIteration() {
    hazardAtIteration = hazard;
  }

  @Override
  public long repeatableIterations() {
    return hazard == hazardAtIteration ? Long.MAX_VALUE : 0;
  }
}
