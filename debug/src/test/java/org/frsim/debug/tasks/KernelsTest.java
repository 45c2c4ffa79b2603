package org.frsim.debug.tasks;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import org.frsim.debug.code.ImageMemory;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.SymbolFile;
import org.junit.jupiter.api.Test;

/** The offsets are those that a 32-bit compiler gives each kernel's own headers. */
class KernelsTest {
  private final ByteBuffer ram = ByteBuffer.allocate(0x8000);

  private List<String> tasks(String symbols) {
    Program program =
        new Program(List.of(Image.raw("ram", ram.array(), 0)))
            .withSymbols(List.of(new SymbolFile("nm", symbols.getBytes(US_ASCII), 0)));
    return Kernel.of(new ImageMemory(program), program).orElseThrow().tasks().stream()
        .map(task -> task.name() + " " + task.state() + " " + Integer.toHexString(task.savedSp()))
        .toList();
  }

  private void ecosThread(int thread, int stack, String name, int state, int next) {
    ram.putInt(thread, stack).putInt(thread + 4, 0x400).putInt(thread + 8, stack);
    ram.putInt(thread + 12, stack + 0x380).putInt(thread + 60, state);
    ram.putInt(thread + 96, thread + 80).putInt(thread + 120, thread);
    ram.putInt(thread + 156, stack).putInt(thread + 160, next).put(stack, name.getBytes(US_ASCII));
  }

  @Test
  void worksOutTheLayoutOfEcosThreads() {
    ecosThread(0x1000, 0x4000, "Idle Thread", 0, 0x1200);
    ecosThread(0x1200, 0x5000, "sleeper", 1, 0x1400);
    ecosThread(0x1400, 0x6000, "parked", 4, 0x1000);
    ram.putInt(0x100, 0x1000).putInt(0x104, 0x1400);
    assertThat(
            tasks(
                "00000100 B _ZN18Cyg_Scheduler_Base14current_threadE\n00000104 B _ZN10Cyg_Thread11thread_listE\n"))
        .containsExactly(
            "Idle Thread ready 4380", "sleeper sleeping 5380", "parked suspended 6380");
  }

  /** Makes the task the only one in the list. */
  private void freeRtosTask(int task, String name, int list) {
    ram.putInt(task, task + 0x3000).put(task + 52, name.getBytes(US_ASCII));
    ram.putInt(list + 12, task + 4).putInt(task + 8, list + 8).putInt(task + 16, task);
  }

  @Test
  void readsFreeRtosStatesFromItsListsEvenIfOneIsDamaged() {
    freeRtosTask(0x1000, "IDLE", 0x200);
    freeRtosTask(0x1100, "high", 0x214);
    freeRtosTask(0x1200, "delayed", 0x300);
    freeRtosTask(0x1300, "waiter", 0x400);
    ram.putInt(0x1300 + 40, 0x500).putInt(0x100, 0x1100);
    // This item now leads back to itself.
    ram.putInt(0x1200 + 8, 0x1204);
    String symbols =
        """
        00000100 00000004 B pxCurrentTCB
        00000200 00000028 b pxReadyTasksLists
        00000300 00000014 b xDelayedTaskList1
        00000400 00000014 b xSuspendedTaskList
        """;
    assertThat(tasks(symbols))
        .containsExactly(
            "IDLE ready 4000", "high ready 4100", "delayed blocked 4200", "waiter blocked 4300");
  }
}
