package org.frsim.emulation.probe;

import java.util.List;
import java.util.regex.Pattern;
import org.frsim.debug.polling.Decision;

/**
 * Says how far a trial got. The code reached counts most, but an error path is new code too, so
 * signs of failure count against it. The weights are our choice. They are on the scale of the
 * logarithm of the code reached, where 0.7 is worth twice as much code.
 */
final class Score {
  private static final double EACH_CHECK = 0.25;
  private static final double EACH_MATCHED_REGISTER = 1;
  private static final double EACH_TIME_OUT = -0.8;
  private static final double EACH_ASSUMPTION = -0.01;
  private static final double EACH_COMPLAINT = -1;
  private static final double ENDS_WITH_COMPLAINT = -3;
  private static final double ENDS_WITH_GOOD_NEWS = 1;
  private static final int MAX_COMPLAINTS = 3;

  private static final Pattern COMPLAINT =
      Pattern.compile(
          "(?i)(?<!\\b(?:no|0) )(?:error(?!s?[:=] ?0\\b)|fail|fatal|panic|time[d -]*out|mismatch|abort|"
              + "\\b(?:err|bad|wrong|invalid|unknown|unexpected|unsupported|fault|missing|cannot|can't|stuck|"
              + "not (?:found|ready|present|respond\\w*|detected|locked|supported)|no (?:dev|resp|answer|chip|link)\\w*)\\b)");

  private static final Pattern GOOD_NEWS =
      Pattern.compile(
          "(?i)\\b(?:ok|ready|done|success\\w*|pass(?:ed)?|complete\\w*|running|started)\\b");

  private Score() {}

  static double of(Trial trial) {
    long matchedRegisters =
        trial.log.decisions().stream()
            .filter(Decision::matchedConstant)
            .map(each -> each.check().address())
            .distinct()
            .count();
    double ending =
        switch (trial.ending) {
          case SUCCEEDED -> 2;
          case RUNNING -> 0;
          case HUNG -> -0.4;
          case POLLING -> -0.6;
          case FAILED -> -4;
        };
    return Math.log(1 + trial.instructionsReached())
        + ending
        + EACH_CHECK * checkedBits(trial)
        + EACH_MATCHED_REGISTER * matchedRegisters
        + EACH_TIME_OUT * trial.timeOuts().size()
        + EACH_ASSUMPTION * trial.guess.complexity()
        + EACH_COMPLAINT * Math.min(MAX_COMPLAINTS, complaints(trial).size())
        + (endsWithComplaint(trial)
            ? ENDS_WITH_COMPLAINT
            : GOOD_NEWS.matcher(lastLine(trial)).find() ? ENDS_WITH_GOOD_NEWS : 0);
  }

  /** The different printed lines that read like an error message. */
  static List<String> complaints(Trial trial) {
    return trial
        .output
        .lines()
        .filter(line -> COMPLAINT.matcher(line).find())
        .map(String::strip)
        .distinct()
        .toList();
  }

  static boolean hasFailed(Trial trial) {
    return trial.ending == Trial.Ending.FAILED || endsWithComplaint(trial);
  }

  /** Counts a switch on a register once, however many cases it has. */
  private static long checkedBits(Trial trial) {
    return trial.log.latest().stream()
        .map(
            each ->
                List.of(
                    each.check().address(),
                    each.otherWay().isEmpty() ? 0 : each.otherWay().get(0).mask()))
        .distinct()
        .count();
  }

  private static boolean endsWithComplaint(Trial trial) {
    return COMPLAINT.matcher(lastLine(trial)).find();
  }

  private static String lastLine(Trial trial) {
    String text = trial.output.strip();
    return text.substring(text.lastIndexOf('\n') + 1);
  }
}
