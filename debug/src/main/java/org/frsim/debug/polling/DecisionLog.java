package org.frsim.debug.polling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.core.isa.Condition;

/** The decisions of one run. */
public final class DecisionLog {
  private static final int MAX_CHECKS = 2000;

  /** A loop that compares a register with its own counter would make new checks without end. */
  private static final int MAX_SHAPES = 16;

  private static final int KEPT_FOR_EACH_CHECK = 4;

  /** So many idle repeats show a wait, as opposed to checks that happen to agree. */
  private static final int WAIT_REPEATS = 5;

  private final Map<Decision.Check, List<Decision>> byCheck = new LinkedHashMap<>();
  private final Map<Decision.Check, Integer> shapes = new HashMap<>();
  private final Map<Decision.Check, Decision.Check> timerChecks = new HashMap<>();
  private long activity;

  /** Notes that the firmware has done something other than wait, such as writing to a device. */
  public void noteActivity() {
    activity++;
  }

  /** The first few decisions of each check and its last, in the order in which checks were met. */
  public List<Decision> decisions() {
    return byCheck.values().stream().flatMap(List::stream).toList();
  }

  /** The last decision of each check. */
  public List<Decision> latest() {
    return byCheck.values().stream().map(DecisionLog::last).toList();
  }

  /** The waits that never saw what they waited for. */
  public List<Decision> failedWaits() {
    return latest().stream()
        .filter(each -> each.idleRepeats >= WAIT_REPEATS && !each.readsVaried)
        .toList();
  }

  void add(int pc, Term.Binary test, Condition condition, int flags, long instruction) {
    Set<RegisterRead> found = new LinkedHashSet<>();
    test.collectReads(found);
    List<RegisterRead> reads = new ArrayList<>(found);
    reads.sort(Comparator.comparingInt(read -> -read.index()));
    int address = reads.get(0).address();
    Decision.Check place = new Decision.Check(pc, address, 0);
    // After a gap in the tracing, a timer's first reading looks like a constant.
    Decision.Check check =
        timerChecks.getOrDefault(place, new Decision.Check(pc, address, test.shape()));
    List<Decision> earlier = byCheck.get(check);
    if (earlier == null) {
      if (byCheck.size() == MAX_CHECKS || shapes.merge(place, 1, Integer::sum) > MAX_SHAPES) {
        return;
      }
      earlier = new ArrayList<>();
      byCheck.put(check, earlier);
    }
    Decision fresh = new Decision(check, test, condition, flags, reads);
    if (fresh.comparesTwoReads()) {
      timerChecks.putIfAbsent(place, check);
    }
    if (earlier.isEmpty() || last(earlier).taken() != fresh.taken()) {
      if (earlier.size() == KEPT_FOR_EACH_CHECK) {
        earlier.remove(KEPT_FOR_EACH_CHECK - 1);
      }
      earlier.add(fresh);
    }
    Decision decision = last(earlier);
    decision.repeats++;
    decision.idleRepeats = decision.activityAtLastRepeat == activity ? decision.idleRepeats + 1 : 1;
    decision.activityAtLastRepeat = activity;
    decision.period = instruction - decision.lastInstruction;
    decision.lastInstruction = instruction;
    decision.readsVaried |= decision.read().value() != reads.get(0).value();
  }

  private static Decision last(List<Decision> decisions) {
    return decisions.get(decisions.size() - 1);
  }
}
