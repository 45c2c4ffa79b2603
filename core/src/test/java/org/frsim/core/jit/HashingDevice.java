package org.frsim.core.jit;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.Timing;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.time.Event;

/**
 * Makes any difference between engines visible. It folds the time and place of each access into
 * what it answers, interrupts at times that depend on that, and can serve as a timing model.
 */
final class HashingDevice implements BusTarget, InterruptController, Timing {
  private static final int SWITCH_LEVEL = 30;

  private final Machine machine;
  private final Event timer;
  private int history;
  private int timingHistory;
  private int waits;
  private int level = NO_REQUEST;

  HashingDevice(Machine machine) {
    this.machine = machine;
    DeviceContext device = machine.newDevice("hashing", "none");
    timer = device.event("timer", this::expire).background();
    device.state(
        state -> {
          history = state.i32("history", history);
          timingHistory = state.i32("timingHistory", timingHistory);
          waits = state.i32("waits", waits);
          level = state.i32("level", level);
        });
    machine.setInterruptController(this);
    timer.atTick(500);
  }

  @Override
  public int read(int offset, int size, Access access) {
    return access == Access.PEEK ? 0 : note(offset + size + (access == Access.MODIFY ? 8 : 0));
  }

  @Override
  public void write(int offset, int size, int value) {
    if ((note(value + size) & 0x70) == 0) {
      timer.afterCycles(machine.cpuClock(), history & 15);
    } else if ((history & 0x70) == 0x10) {
      // As firmware raises or withdraws the delayed interrupt.
      request((history & 3) == 0 ? NO_REQUEST : SWITCH_LEVEL);
    }
    history += machine.cpu().acceptedBelow();
  }

  @Override
  public int level() {
    return level;
  }

  @Override
  public int vector() {
    return level == SWITCH_LEVEL ? RandomProgram.SWITCH_VECTOR : 16;
  }

  @Override
  public void accepted(int vector) {
    request(NO_REQUEST);
  }

  @Override
  public boolean couldRequestBelow(int level) {
    return level > 20;
  }

  @Override
  public void accessed(int address, int size, boolean write) {
    timingHistory = timingHistory * 31 + address + size + (write ? 8 : 0);
    waits += timingHistory >>> 31;
  }

  @Override
  public int retired(int pc, int word) {
    timingHistory = timingHistory * 31 + pc + word;
    return enteredInterrupt() + (timingHistory >>> 31);
  }

  @Override
  public Path pathOf(List<Executed> instructions) {
    return addresses -> {
      int stall = 0;
      int next = 0;
      for (Executed instruction : instructions) {
        for (DataAccess access : instruction.accesses()) {
          accessed(addresses[next++], access.size(), access.write());
        }
        stall += retired(instruction.pc(), instruction.word());
      }
      return stall;
    };
  }

  @Override
  public int enteredInterrupt() {
    int total = waits;
    waits = 0;
    return total;
  }

  @Override
  public int worstStall() {
    return 1;
  }

  private void request(int newLevel) {
    level = newLevel;
    machine.interruptLevelChanged();
  }

  private int note(int value) {
    Cpu cpu = machine.cpu();
    history =
        (history + value + cpu.pc + (int) cpu.instructions + (int) machine.scheduler().now())
            * 0x9E3779B1;
    history ^= history >>> 15;
    return history;
  }

  private void expire() {
    request((history & 0x3000) == 0 ? NMI_LEVEL : (history & 0x4000) == 0 ? 20 : SWITCH_LEVEL);
    timer.afterCycles(machine.cpuClock(), 20 + (history & 0xFFF));
  }
}
