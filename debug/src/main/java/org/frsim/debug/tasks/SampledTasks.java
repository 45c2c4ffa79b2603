package org.frsim.debug.tasks;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.stack.Backtrace;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.Kernel.ControlBlock;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.jspecify.annotations.Nullable;

/**
 * Tells tasks apart by where their backtraces end. Unlike {@link Tasks} it does not watch for
 * switches, which would slow a busy kernel down, so it suits a profiler.
 */
public final class SampledTasks {
  private static final int MAX_STACK_BYTES = 64 << 10;

  private record Known(int function, String label) {}

  private final Unwinder unwinder;
  private final Symbols symbols;
  private final Optional<Kernel> kernel;

  /** By the top of the stack. */
  private final TreeMap<Long, Known> tasks = new TreeMap<>();

  public SampledTasks(Machine machine, Program program, Symbols symbols, Unwinder unwinder) {
    this.unwinder = unwinder;
    this.symbols = symbols;
    kernel = Kernel.of(CodeMemory.of(machine.bus()), program);
  }

  /**
   * Such as {@code task blink at 0x00100400}, with the top of its stack. It is empty for the code
   * that reset starts, and for a lone stack that no known kernel owns.
   */
  public String labelOf(Backtrace backtrace) {
    CallFrame outermost = backtrace.frames().get(backtrace.frames().size() - 1);
    Known task = null;
    if (backtrace.end() == Backtrace.End.FIRST_FUNCTION) {
      task = startingAt(outermost);
    } else if (backtrace.end() == Backtrace.End.LIMIT) {
      long sp = Integer.toUnsignedLong(outermost.sp());
      Map.Entry<Long, Known> above = tasks.ceilingEntry(sp);
      task = above != null && above.getKey() - sp < MAX_STACK_BYTES ? above.getValue() : null;
    }
    return task == null || (tasks.size() == 1 && kernel.isEmpty()) ? "" : task.label;
  }

  private @Nullable Known startingAt(CallFrame outermost) {
    Symbol function = symbols.containing(outermost.site()).orElse(null);
    int top = unwinder.entrySp(outermost).orElse(0);
    if (function == null || top == 0) {
      return null;
    }
    Known task = tasks.get(Integer.toUnsignedLong(top));
    if (task == null ? tasks.size() < Kernel.MAX_TASKS : task.function != function.address()) {
      String name = kernelsName(top).orElse(function.name());
      task = new Known(function.address(), "task " + name + " at " + Hex.word(top));
      tasks.put(Integer.toUnsignedLong(top), task);
    }
    return task;
  }

  /** The task whose saved stack pointer lies closest below the top. */
  private Optional<String> kernelsName(int top) {
    return kernel.stream()
        .flatMap(known -> known.tasks().stream())
        .filter(block -> Integer.compareUnsigned(top - block.savedSp(), MAX_STACK_BYTES) < 0)
        .min(Comparator.comparingInt(block -> top - block.savedSp()))
        .map(ControlBlock::name)
        .filter(name -> !name.isEmpty());
  }
}
