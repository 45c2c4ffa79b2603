package org.frsim.debug.tasks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.frsim.debug.code.CodeMemory;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.debuginfo.Type;

/** Reads the task lists of a kernel that is known by its symbols. The lists may be damaged. */
interface Kernel {
  int MAX_TASKS = 1024;
  int MAX_NAME_LENGTH = 64;

  /**
   * A task as the kernel has it.
   *
   * @param address that of its control block
   * @param savedSp the stack pointer that resumes it; stale for the running task
   * @param state empty if it is not known
   */
  record ControlBlock(int address, String name, String state, int savedSp) {}

  /** Every task that the kernel knows. */
  List<ControlBlock> tasks();

  /** False if the symbols give only the current task. */
  boolean listsAllTasks();

  /** The address of the control block that the kernel calls current, or 0. */
  int current();

  /** The function that restores a task's context on the user stack, if no handler does that. */
  default Optional<Symbol> contextLoader() {
    return Optional.empty();
  }

  static Optional<Kernel> of(CodeMemory memory, Program program) {
    return FreeRtos.find(memory, program).or(() -> Ecos.find(memory, program));
  }

  /** The first of these names that is a symbol, as written or with Softune's leading underscore. */
  static Optional<Symbol> symbol(Program program, String... names) {
    return Arrays.stream(names)
        .flatMap(name -> Stream.of(name, "_" + name))
        .flatMap(name -> program.symbols().named(name).stream())
        .findFirst();
  }

  /** The offset of a member of a structure, if the debug information has it. */
  static OptionalInt offsetOf(Program program, String structure, String member) {
    return program.debugInfo().type(structure).stream()
        .flatMap(type -> type.resolved().members().stream())
        .filter(each -> each.name().equals(member))
        .mapToInt(Type.Member::offset)
        .findFirst();
  }

  /** The printable text at the address, which may be empty. */
  static String text(CodeMemory memory, int address) {
    StringBuilder text = new StringBuilder();
    while (text.length() < MAX_NAME_LENGTH) {
      int next = memory.peek(address + text.length(), 1);
      if (next < ' ' || next > '~') {
        break;
      }
      text.append((char) next);
    }
    return text.toString();
  }
}
