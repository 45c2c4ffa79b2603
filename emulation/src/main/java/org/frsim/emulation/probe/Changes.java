package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.debug.polling.Decision;
import org.frsim.debug.polling.RegisterRead;
import org.frsim.debug.polling.WantedBits;
import org.frsim.images.Program;

/** Proposes the changes to a trial's board that might take the firmware another way. */
final class Changes {
  /** Odd, so that a counter takes every value. The larger ones end long delays in a few reads. */
  private static final int[] COUNTER_STEPS = {1, -1, 97, -97, 9973, -9973};

  /** A changed board, and what is new in it, for the progress report. */
  record Change(BoardGuess guess, String summary) {}

  private interface Edit {
    StubGuess apply(StubGuess stub, WantedBits bits, String why);
  }

  private final BaseBoard base;
  private final Program program;

  Changes(BaseBoard base, Program program) {
    this.base = base;
    this.program = program;
  }

  /** The ways to reverse a decision, the simplest first. */
  List<Change> reversing(Trial trial, Decision decision) {
    boolean polls = trial.polls.contains(decision);
    boolean timedOut = trial.timeOuts().contains(decision);
    String what = decision.describe() + " at " + Polls.place(program, decision.read().pc());
    String why =
        polls
            ? "The firmware polled " + what + "."
            : timedOut
                ? "The firmware polled " + what + ", and gave up."
                : "The firmware tests " + what + ".";
    List<Change> changes = new ArrayList<>();
    if (decision.comparesTwoReads()) {
      addCounters(changes, trial, decision, why, what);
      return changes;
    }
    changes.add(new Change(edited(trial, decision, StubGuess::always, why), "answering " + what));
    changes.add(
        new Change(
            edited(trial, decision, StubGuess::fromThisRead, why),
            "answering " + what + ", from that read on"));
    StubGuess present = trial.guess.stubHolding(decision.read().address());
    if ((polls || timedOut) && present != null && !present.isPlain()) {
      changes.add(
          new Change(
              edited(trial, decision, StubGuess::inTurn, why),
              "answering " + what + ", in turn with earlier values"));
    }
    if (polls
        && !decision.testsEquality()
        && decision.otherWay().stream()
            .anyMatch(bits -> Integer.bitCount(bits.mask()) > Byte.SIZE)) {
      addCounters(changes, trial, decision, why, what);
    }
    return changes;
  }

  List<Change> interrupting(Trial trial) {
    return trial.undrivenVectors.stream()
        .map(
            vector ->
                new Change(
                    trial.guess.withInterrupt(
                        vector,
                        "The firmware enables vector "
                            + vector
                            + ", which nothing drives. The period is arbitrary."),
                    "raising interrupt " + vector + " each millisecond"))
        .toList();
  }

  private void addCounters(
      List<Change> changes, Trial trial, Decision decision, String why, String what) {
    RegisterRead read = decision.read();
    StubGuess stub = trial.missing.stubFor(base, read.address(), read.size());
    for (int step : COUNTER_STEPS) {
      if (Math.abs(step) < 1L << (Byte.SIZE * stub.size - 4)) {
        changes.add(
            new Change(
                trial.guess.with(List.of(stub.counting(step, why))),
                "a counter, to answer " + what));
      }
    }
  }

  private BoardGuess edited(Trial trial, Decision decision, Edit edit, String why) {
    Map<Integer, StubGuess> stubs = new LinkedHashMap<>();
    for (WantedBits bits : decision.otherWay()) {
      StubGuess stub = trial.missing.stubFor(base, bits.read().address(), bits.read().size());
      stubs.put(stub.address, edit.apply(stubs.getOrDefault(stub.address, stub), bits, why));
    }
    return trial.guess.with(stubs.values());
  }
}
