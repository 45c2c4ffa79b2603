package org.frsim.debug.tasks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.debug.code.CodeMemory;
import org.frsim.images.Program;
import org.frsim.images.Symbol;

/**
 * eCos. The layout of {@code Cyg_Thread} depends on the configuration, so with no debug information
 * it is worked out from the threads themselves.
 */
final class Ecos implements Kernel {
  private static final int STACK_SIZE = 4;
  private static final int MAX_THREAD_BYTES = 512;

  /** In a thread's timer, the offset of the alarm's argument, which is the timer's own address. */
  private static final int ALARM_DATA = 16;

  /** The state, two counts, the wait information and an ID come just before the timer. */
  private static final int STATE_BEFORE_TIMER = 20;

  private static final int SLEEPING = 1 | 2;
  private static final int SUSPENDED = 4;
  private static final int CREATING = 8;
  private static final int EXITED = 16;

  private final CodeMemory memory;
  private final Program program;
  private final int currentPointer;
  private final Optional<Symbol> listHead;
  private final OptionalInt declaredState;
  private final OptionalInt declaredName;
  private final OptionalInt declaredLink;

  private Ecos(CodeMemory memory, Program program, int currentPointer) {
    this.memory = memory;
    this.program = program;
    this.currentPointer = currentPointer;
    listHead =
        Kernel.symbol(
            program,
            "_ZN10Cyg_Thread11thread_listE",
            "_10Cyg_Thread.thread_list",
            "Cyg_Thread::thread_list");
    declaredState = Kernel.offsetOf(program, "Cyg_Thread", "state");
    declaredName = Kernel.offsetOf(program, "Cyg_Thread", "name");
    declaredLink = Kernel.offsetOf(program, "Cyg_Thread", "list_next");
  }

  static Optional<Kernel> find(CodeMemory memory, Program program) {
    return Kernel.symbol(
            program,
            "_ZN18Cyg_Scheduler_Base14current_threadE",
            "_18Cyg_Scheduler_Base.current_thread",
            "Cyg_Scheduler_Base::current_thread")
        .map(symbol -> new Ecos(memory, program, symbol.address()));
  }

  @Override
  public List<ControlBlock> tasks() {
    int head = listHead.map(symbol -> word(symbol.address())).orElse(current());
    if (!isThread(head)) {
      return List.of();
    }
    int link = declaredLink.orElseGet(() -> linkOffset(head));
    List<Integer> threads = new ArrayList<>(ring(head, link));
    if (threads.isEmpty()) {
      threads.add(head);
    }
    // The head is the newest thread, and the oldest follows it.
    Collections.rotate(threads, -1);
    int name = declaredName.orElse(link - 4);
    int state = declaredState.orElseGet(() -> stateOffset(head));
    return threads.stream()
        .map(
            thread ->
                new ControlBlock(
                    thread,
                    name > 0 ? textAt(thread + name) : "",
                    state > 0 ? stateName(word(thread + state)) : "",
                    savedSp(thread)))
        .toList();
  }

  @Override
  public boolean listsAllTasks() {
    return listHead.isPresent();
  }

  @Override
  public int current() {
    return word(currentPointer);
  }

  @Override
  public Optional<Symbol> contextLoader() {
    return Kernel.symbol(program, "hal_thread_load_context");
  }

  /** The stack's base and size come first, then an optional limit, then the stack pointer. */
  private int savedSp(int thread) {
    return isInStack(thread, word(thread + 12)) ? word(thread + 12) : word(thread + 8);
  }

  private boolean isInStack(int thread, int address) {
    return Integer.compareUnsigned(address - word(thread), word(thread + STACK_SIZE)) <= 0;
  }

  private boolean isThread(int address) {
    return address != 0
        && address % 4 == 0
        && memory.contains(address)
        && word(address + STACK_SIZE) > 0
        && isInStack(address, word(address + 8));
  }

  /** The link is the member that chains the most threads into a ring. It follows the name. */
  private int linkOffset(int head) {
    int best = 0;
    int bestScore = 1;
    for (int offset = 24; offset < MAX_THREAD_BYTES; offset += 4) {
      List<Integer> ring = ring(head, offset);
      int name = offset - 4;
      boolean named = ring.stream().anyMatch(thread -> !textAt(thread + name).isEmpty());
      int score = 2 * ring.size() + (named ? 1 : 0);
      if (score > bestScore) {
        best = offset;
        bestScore = score;
      }
    }
    return best;
  }

  /** The threads that the member at the offset links, or none if they form no ring. */
  private List<Integer> ring(int head, int offset) {
    List<Integer> ring = new ArrayList<>();
    for (int thread = head; isThread(thread) && ring.size() < MAX_TASKS; ) {
      ring.add(thread);
      thread = word(thread + offset);
      if (thread == head) {
        return ring;
      }
    }
    return List.of();
  }

  private int stateOffset(int thread) {
    for (int timer = 32; timer < MAX_THREAD_BYTES; timer += 4) {
      if (word(thread + timer + ALARM_DATA) == thread + timer) {
        return timer - STATE_BEFORE_TIMER;
      }
    }
    return 0;
  }

  private static String stateName(int state) {
    if (Integer.compareUnsigned(state, 2 * EXITED) >= 0) {
      return "";
    } else if ((state & EXITED) != 0) {
      return "exited";
    } else if ((state & CREATING) != 0) {
      return "creating";
    } else if ((state & SUSPENDED) != 0) {
      return "suspended";
    }
    return (state & SLEEPING) != 0 ? "sleeping" : "ready";
  }

  private String textAt(int pointer) {
    return word(pointer) == 0 ? "" : Kernel.text(memory, word(pointer));
  }

  private int word(int address) {
    return memory.peek(address, 4);
  }
}
