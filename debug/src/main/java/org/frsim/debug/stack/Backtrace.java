package org.frsim.debug.stack;

import java.util.List;

/**
 * The frames of one stack, and why there are no more.
 *
 * @param frames innermost first; there is at least one
 */
public record Backtrace(List<CallFrame> frames, End end) {
  /** Why the last frame has no caller in the backtrace. */
  public enum End {
    LIMIT("there are more frames than were asked for"),
    RESET("this is the code that reset starts"),
    NO_RETURN_ADDRESS("this code keeps no return address, as at the start of a program"),
    FIRST_FUNCTION("no call led here, as at the start of a task or of the program"),
    NOT_CALLED("the return address does not follow a call that leads here (damaged stack?)"),
    BAD_INTERRUPT_FRAME("the PC and PS that the interrupt saved are not valid (damaged stack?)"),
    BAD_STACK_POINTER("the stack pointer is not valid (damaged stack?)"),
    UNKNOWN_CODE("neither the start of this function nor a return from it was found");

    private final String reason;

    End(String reason) {
      this.reason = reason;
    }

    /** A clause that can follow "Backtrace stopped:". */
    public String reason() {
      return reason;
    }
  }
}
