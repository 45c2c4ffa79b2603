package org.frsim.api.internal;

import java.util.function.Supplier;
import org.frsim.api.FrsimException;
import org.frsim.net.NetException;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** Turns the failures of the modules below into the API's own exception. */
public final class Failures {
  private Failures() {}

  public static FrsimException of(Exception failure) {
    Throwable cause = failure instanceof UsageException ? failure.getCause() : null;
    return new FrsimException(Text.cause(failure), cause != null ? cause : failure);
  }

  /**
   * Returns what the action does, or throws {@link FrsimException} for a wrong name, value or file.
   */
  public static <T> T translate(Supplier<T> action) {
    try {
      return action.get();
    } catch (UsageException | NetException e) {
      throw of(e);
    }
  }
}
