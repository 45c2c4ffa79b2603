package org.frsim.debug.tasks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.frsim.debug.code.CodeMemory;
import org.frsim.images.Program;
import org.frsim.images.Symbol;

/** FreeRTOS. A task's state is told by the list that holds it. */
final class FreeRtos implements Kernel {
  // Offsets in List_t, ListItem_t and TCB_t, for a build with no integrity checks and no MPU.
  private static final int LIST_BYTES = 20;
  private static final int LIST_END = 8;
  private static final int ITEM_NEXT = 4;
  private static final int ITEM_OWNER = 12;
  private static final int STATE_ITEM = 4;
  private static final int EVENT_LIST = 40;
  private static final int USUAL_NAME_OFFSET = 52;

  private static final int MAX_PRIORITIES = 256;

  private final CodeMemory memory;
  private final Program program;
  private final int currentPointer;
  private final int nameOffset;

  private FreeRtos(CodeMemory memory, Program program, int currentPointer) {
    this.memory = memory;
    this.program = program;
    this.currentPointer = currentPointer;
    nameOffset = Kernel.offsetOf(program, "tskTCB", "pcTaskName").orElse(USUAL_NAME_OFFSET);
  }

  static Optional<Kernel> find(CodeMemory memory, Program program) {
    return Kernel.symbol(program, "pxCurrentTCB")
        .map(symbol -> new FreeRtos(memory, program, symbol.address()));
  }

  @Override
  public List<ControlBlock> tasks() {
    Map<Integer, String> states = new LinkedHashMap<>();
    // A task in this list is also still in the one where it waited, so this one comes first.
    addLists(states, "xPendingReadyList", "ready");
    addLists(states, "pxReadyTasksLists", "ready");
    addLists(states, "xDelayedTaskList1", "blocked");
    addLists(states, "xDelayedTaskList2", "blocked");
    addLists(states, "xSuspendedTaskList", "suspended");
    addLists(states, "xTasksWaitingTermination", "deleted");
    if (current() != 0) {
      // A link map has none of the lists, which are static.
      states.putIfAbsent(current(), "");
    }
    List<ControlBlock> tasks = new ArrayList<>();
    states.forEach(
        (address, state) -> {
          // A task that waits for an event with no timeout is kept among the suspended ones.
          boolean waits = state.equals("suspended") && word(address + EVENT_LIST) != 0;
          String name = Kernel.text(memory, address + nameOffset);
          tasks.add(new ControlBlock(address, name, waits ? "blocked" : state, word(address)));
        });
    return tasks;
  }

  @Override
  public boolean listsAllTasks() {
    return Kernel.symbol(program, "pxReadyTasksLists").isPresent();
  }

  @Override
  public int current() {
    int task = word(currentPointer);
    // Until start-up has cleared RAM, the pointer may be anything.
    return isPointer(task) && word(task + STATE_ITEM + ITEM_OWNER) == task ? task : 0;
  }

  private void addLists(Map<Integer, String> states, String name, String state) {
    Symbol lists = Kernel.symbol(program, name).orElse(null);
    if (lists == null) {
      return;
    }
    int count = name.startsWith("px") ? Math.min(lists.size() / LIST_BYTES, MAX_PRIORITIES) : 1;
    for (int i = 0; i < count; i++) {
      int list = lists.address() + i * LIST_BYTES;
      int item = word(list + LIST_END + ITEM_NEXT);
      for (int seen = 0; seen < MAX_TASKS && item != list + LIST_END && isPointer(item); seen++) {
        int owner = word(item + ITEM_OWNER);
        // Both of a task's list items lie near the start of its control block.
        if (Integer.compareUnsigned(item - owner, nameOffset) < 0 && states.size() < MAX_TASKS) {
          states.putIfAbsent(owner, state);
        }
        item = word(item + ITEM_NEXT);
      }
    }
  }

  private boolean isPointer(int address) {
    return address != 0 && address % 4 == 0 && memory.contains(address);
  }

  private int word(int address) {
    return memory.peek(address, 4);
  }
}
