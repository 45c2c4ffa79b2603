package org.frsim.emulation.probe;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.frsim.debug.polling.Decision;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/**
 * A best-first search over guessed boards. It reverses one decision of a trial at a time, and goes
 * on from each result that reaches something new or beats the best so far.
 */
final class Search {
  /** A check that is not a wait is reversed in this many trials at most. */
  private static final int MAX_REVERSALS = 3;

  private static final double CLEAR_GAIN = 1;

  /** The longest iteration, in instructions, of a loop that does nothing but wait. */
  private static final int TIGHT_LOOP = 64;

  /** Once the firmware seems well, the search ends after this many trials without a better one. */
  private static final int FRUITLESS_TRIALS = 24;

  private record Outcome(Decision.Check check, boolean taken) {}

  private static final class Node {
    final Trial trial;
    final double score;
    final Deque<Decision> otherChecks = new ArrayDeque<>();
    boolean waitsTried;
    boolean interruptsTried;

    Node(Trial trial) {
      this.trial = trial;
      score = Score.of(trial);
      List<Decision> decisions = new ArrayList<>(trial.log.decisions());
      // The decision that led to a dead end is usually one of the last.
      decisions.sort(Comparator.comparingLong(each -> -each.lastInstruction()));
      otherChecks.addAll(decisions);
      otherChecks.removeAll(waits());
    }

    List<Decision> waits() {
      return Stream.concat(trial.polls.stream(), trial.timeOuts().stream()).toList();
    }

    boolean isExhausted() {
      return waitsTried && interruptsTried && otherChecks.isEmpty();
    }
  }

  private final Trials trials;
  private final BaseBoard base;
  private final Changes changes;
  private final int patience;
  private final Consumer<String> progress;
  private final List<Node> nodes = new ArrayList<>();
  private final Set<String> tried = new HashSet<>();
  private final Map<Integer, Double> scoreByPath = new HashMap<>();
  private final Set<Integer> seenCode = new HashSet<>();
  private final Set<Outcome> seenOutcomes = new HashSet<>();
  private final Map<Outcome, Integer> reversals = new HashMap<>();
  private int lastGain;

  Search(Trials trials, BaseBoard base, Program program, int patience, Consumer<String> progress) {
    this.trials = trials;
    this.base = base;
    this.patience = patience;
    this.progress = progress;
    changes = new Changes(base, program);
  }

  /** Returns the best trial. */
  Trial from(Trial first) {
    lastGain = trials.count();
    tried.add(first.guess.toYaml(false));
    isNovel(first);
    nodes.add(new Node(first));
    while (!trials.isSpent() && !hasSettled()) {
      Optional<Node> next =
          nodes.stream()
              .filter(node -> !node.isExhausted())
              .max(Comparator.comparingDouble(node -> node.score));
      if (next.isEmpty()) {
        break;
      }
      expand(next.get());
    }
    return best().trial;
  }

  private boolean hasSettled() {
    Trial best = best().trial;
    boolean isWell =
        (best.ending == Trial.Ending.SUCCEEDED || best.ending == Trial.Ending.RUNNING)
            && best.timeOuts().isEmpty()
            && Score.complaints(best).isEmpty();
    return isWell && trials.count() - lastGain >= FRUITLESS_TRIALS;
  }

  private Node best() {
    return Collections.max(nodes, Comparator.comparingDouble(node -> node.score));
  }

  private void expand(Node node) {
    Trial trial = node.trial;
    if (!node.waitsTried) {
      node.waitsTried = true;
      endWaits(node);
    } else if (!node.otherChecks.isEmpty()) {
      Decision decision = node.otherChecks.remove();
      Outcome other = new Outcome(decision.check(), !decision.taken());
      // Once the firmware seems well, only what no trial has seen is worth a run.
      boolean worthTrying =
          !seenOutcomes.contains(other)
              || (node.equals(best()) && trial.ending != Trial.Ending.SUCCEEDED);
      if (worthTrying && reversals.merge(other, 1, Integer::sum) <= MAX_REVERSALS) {
        changes.reversing(trial, decision).forEach(change -> attempt(change, node, null));
      }
    } else {
      node.interruptsTried = true;
      if (trial.ending != Trial.Ending.POLLING || node.equals(best())) {
        changes.interrupting(trial).forEach(change -> attempt(change, node, null));
      }
    }
  }

  private void endWaits(Node node) {
    boolean passed = false;
    for (Decision wait : node.waits()) {
      for (Changes.Change change : changes.reversing(node.trial, wait)) {
        if (attempt(change, node, node.trial.polls.contains(wait) ? wait : null)) {
          passed = true;
          // The other ways to answer can do better only if the firmware waits for this register
          // again.
          Node child = nodes.get(nodes.size() - 1);
          if (child.waits().stream()
              .noneMatch(next -> next.check().address() == wait.check().address())) {
            break;
          }
        }
      }
      // A loop with several checks may have been left by its error path, so the others get a try.
      if (passed
          && !Score.hasFailed(nodes.get(nodes.size() - 1).trial)
          && (node.trial.polls.size() == 1
              || nodes.get(nodes.size() - 1).score > node.score + CLEAR_GAIN)) {
        break;
      }
    }
    if (passed) {
      nodes.remove(node);
    }
  }

  /** Returns whether the change got the firmware past the poll, which makes the parent obsolete. */
  private boolean attempt(Changes.Change change, Node parent, @Nullable Decision poll) {
    Trial trial =
        tried.add(change.guess().toYaml(false)) && !trials.isSpent()
            ? trials.run(base, change.guess(), patience)
            : null;
    if (trial == null || blocksEarlier(trial, parent.trial)) {
      return false;
    }
    Node node = new Node(trial);
    boolean passed = poll != null && passes(trial, parent.trial, poll);
    boolean isBest = node.score > best().score;
    boolean parentWasBest = parent.equals(best());
    Double twin = scoreByPath.get(pathOf(trial));
    if (twin != null && twin >= node.score) {
      return false;
    }
    scoreByPath.put(pathOf(trial), node.score);
    lastGain = isBest ? trials.count() : lastGain;
    if (isNovel(trial) || isBest || passed) {
      nodes.add(node);
      if (isBest || (passed && parentWasBest)) {
        progress.accept(
            "trial "
                + trials.count()
                + ": "
                + change.summary()
                + " reaches "
                + trial.instructionsReached()
                + " instructions");
      }
      return passed;
    }
    return false;
  }

  /**
   * A main loop that watches for a fault also looks like a poll. Reversing that leads straight to a
   * dead end, whereas the end of a real wait leads on to more work.
   */
  private static boolean passes(Trial trial, Trial parent, Decision poll) {
    int moreChecks = trial.log.latest().size() - parent.log.latest().size();
    if (moreChecks < 0
        || (moreChecks == 0 && parent.coverage.containsAll(trial.coverage))
        || trial.timeOuts().size() > parent.timeOuts().size() + moreChecks
        || trial.polls.stream().anyMatch(other -> other.check().equals(poll.check()))) {
      return false;
    }
    boolean usedAgain =
        trial.log.latest().stream()
            .anyMatch(
                each ->
                    each.check().equals(poll.check())
                        && each.taken() != poll.taken()
                        && each.repeats() > 2);
    return moreChecks > 0
        || usedAgain
        || (!Score.hasFailed(trial)
            && (trial.ending != Trial.Ending.HUNG || poll.period() <= TIGHT_LOOP));
  }

  /** Whether the trial is held at a check that the parent got past. */
  private static boolean blocksEarlier(Trial trial, Trial parent) {
    return !trial.polls.isEmpty()
        && trial.polls.stream()
            .allMatch(
                poll ->
                    firstOf(trial, poll.check()).equals(Optional.of(poll))
                        && firstOf(parent, poll.check())
                            .filter(
                                first ->
                                    first.taken() != poll.taken() && !parent.polls.contains(first))
                            .isPresent());
  }

  private static Optional<Decision> firstOf(Trial trial, Decision.Check check) {
    return trial.log.decisions().stream().filter(each -> each.check().equals(check)).findFirst();
  }

  /** A hash that is the same for trials in which the firmware did much the same. */
  private static int pathOf(Trial trial) {
    List<Outcome> outcomes =
        trial.log.latest().stream().map(each -> new Outcome(each.check(), each.taken())).toList();
    return Objects.hash(trial.coverage, outcomes, trial.ending.name());
  }

  /** Also notes the trial's code and decisions as seen. */
  private boolean isNovel(Trial trial) {
    boolean novel = seenCode.addAll(trial.coverage);
    for (Decision decision : trial.log.decisions()) {
      novel |= seenOutcomes.add(new Outcome(decision.check(), decision.taken()));
    }
    return novel;
  }
}
