package org.frsim.debug;

import java.util.List;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.debug.expr.CallingConvention;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.CpuContext;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.jspecify.annotations.Nullable;

/** Works out the registers with which a frame's caller continues if the frame returns at once. */
final class ForcedReturn {
  private ForcedReturn() {}

  /** The value is null for a return without one. */
  static CpuContext from(Inspector inspector, StackFrame frame, @Nullable Value value) {
    List<StackFrame> stack = inspector.stack(frame.level() + 2);
    StackFrame caller = stack.get(stack.size() - 1);
    if (caller.level() <= frame.level()) {
      throw new DebugException("Can not force return from the outermost frame.");
    } else if (caller.activation() == stack.get(frame.level()).activation()) {
      throw new DebugException("Can not force return from an inlined function.");
    } else if (value != null && caller.wasInterrupted()) {
      throw new DebugException("A handler returns no value.");
    }
    // A register that a frame does not know keeps the value that it has further in.
    CpuContext context = CpuContext.of(inspector.machine().cpu());
    for (StackFrame outer : stack) {
      for (int register = 0; register < Reg.COUNT; register++) {
        context =
            context.with(
                register, outer.activation().register(register).orElse(context.get(register)));
      }
    }
    int stackFlag = caller.activation().isOnUserStack() ? Cpu.S_FLAG : 0;
    context = context.with(Reg.PS, (context.get(Reg.PS) & ~Cpu.S_FLAG) | stackFlag);
    if (value == null) {
      return context;
    }
    Scope function = frame.functionScope();
    Type type = function != null ? function.returnType() : value.type();
    return CallingConvention.withResult(context, type, value);
  }
}
