package org.frsim.app.run;

import org.frsim.core.Stop;
import org.frsim.emulation.OutputWatch;
import org.frsim.emulation.StopEvent;

/** Ends a run when the firmware prints a text of {@code --pass-on} or {@code --fail-on}. */
final class OutputVerdict {
  private final Run run;
  private final boolean passRequired;
  private final OutputWatch pass;
  private final OutputWatch fail;

  OutputVerdict(Run run, VerdictOptions options) {
    this.run = run;
    passRequired = !options.passTexts().isEmpty();
    pass = new OutputWatch(run.board(), options.passTexts(), true);
    fail = new OutputWatch(run.board(), options.failTexts(), true);
  }

  /** A watch ends the run through a time limit, which must not be reported as one. */
  StopEvent adjust(StopEvent stop) {
    boolean matched = pass.hasMatched() || fail.hasMatched();
    return matched && stop.reason() != Stop.Reason.EXITED ? StopEvent.paused(run.board()) : stop;
  }

  /** Reports a failure, and returns the exit status to use instead of the run's own. */
  int judge(int status) {
    if (fail.hasMatched()) {
      run.console().say("failed: the firmware printed " + fail.describeMatch());
      return ExitStatus.TESTS_FAILED;
    } else if (pass.hasMatched()) {
      return 0;
    } else if (passRequired) {
      run.console().say("failed: the firmware never printed " + pass.describeTexts());
      return status == 0 ? ExitStatus.TESTS_FAILED : status;
    }
    return status;
  }
}
