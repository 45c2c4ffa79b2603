package org.frsim.emulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.link.LinkedBoard;
import org.frsim.emulation.link.Links;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/**
 * Runs several boards and their links in one time, span by span.
 *
 * <p>Nothing that a board sends leaves it before the links' latency has passed, so within such a
 * span no board can affect another, and they may run one after the other. The board that the run is
 * for goes first, then the links, then the other boards. Where the spans fall changes nothing that
 * the firmware sees.
 *
 * <p>When a board stops, the others are brought up to that time before the stop is reported. One
 * that ran earlier in the same span may be up to a latency ahead.
 */
final class LockStep {
  /** How far idle boards may fall behind a busy one. It also bounds the wait for a pause. */
  private static final long MAX_LAG = NetScheduler.MILLISECOND;

  /** A board, and the stop that it has made and that is yet to be reported. */
  private static final class Member {
    final LinkedBoard link;
    final EmulatedBoard board;
    @Nullable Stop stop;

    Member(LinkedBoard link) {
      this.link = link;
      board = link.board();
    }

    boolean hasStopped(Stop.Reason reason) {
      return stop != null && stop.reason() == reason;
    }
  }

  private final Links links;
  private final List<Member> members = new ArrayList<>();
  private final AtomicBoolean pauseRequested = new AtomicBoolean();

  LockStep(Links links) {
    this.links = links;
    links.boards().forEach(board -> members.add(new Member(board)));
  }

  /** Any thread may call it. */
  void pause() {
    pauseRequested.set(true);
  }

  /** For when a board has been given another state. */
  void forgetStop(EmulatedBoard board) {
    memberOf(board).stop = null;
  }

  /** With {@code withinLimits}, each board also keeps to its standing limits. */
  StopEvent run(RunLimits until, boolean withinLimits, @Nullable EmulationHistory history) {
    Member lead = memberOf(until.board());
    // Input may have been queued since the last run, so at first no board is taken to be idle.
    for (boolean firstSpan = true; ; firstSpan = false) {
      if (lead.stop == null && pauseRequested.getAndSet(false)) {
        lead.stop = StopEvent.paused(lead.board).stop();
      }
      Member first = firstStopped(lead);
      long target = first == null ? NetScheduler.NEVER : first.link.now();
      if (first != null && allHaveReached(target)) {
        return report(first, lead);
      }
      if (history != null) {
        attendTo(history, lead, /* mayCheckpoint= */ first == null && !firstSpan);
      }
      runSpan(lead, until, Math.min(target, endOfSpan(lead, firstSpan)), withinLimits);
    }
  }

  private void runSpan(Member lead, RunLimits until, long plannedEnd, boolean withinLimits) {
    links.setLead(lead.link);
    runBoard(lead, plannedEnd, until, withinLimits);
    links.setLead(null);
    long end = Math.min(plannedEnd, links.nextDue());
    end = lead.stop == null ? end : Math.min(end, lead.link.now());
    links.advanceTo(end);
    for (Member member : members) {
      if (member != lead && member.stop == null) {
        runOther(member, end, withinLimits);
        end = member.stop == null ? end : Math.min(end, member.link.now());
      }
    }
  }

  private void runOther(Member member, long end, boolean withinLimits) {
    Machine machine = member.board.machine();
    // Sending ends a board's run when the message is due, which a board that lags can reach.
    do {
      runBoard(member, end, RunLimits.none(member.board), withinLimits);
    } while (member.stop == null && !machine.hasExited() && member.link.now() < end);
    if (member.stop != null && member.hasStopped(Stop.Reason.EXITED) && member.stop.status() == 0) {
      member.stop = null;
    }
  }

  private void runBoard(Member member, long end, RunLimits until, boolean withinLimits) {
    if (member.stop != null) {
      return;
    }
    RunLimits limits = withinLimits ? until.orEarlier(member.board.limits()) : until;
    Machine machine = member.board.machine();
    member.link.prepareToRun();
    Stop stop =
        machine.run(Math.min(limits.tick(), member.link.tickOf(end)), limits.instructions());
    if (stop.reason() != Stop.Reason.TIME_LIMIT || machine.scheduler().now() >= limits.tick()) {
      member.stop = stop;
    }
  }

  /** How far the lead can run before anything could reach it. */
  private long endOfSpan(Member lead, boolean firstSpan) {
    long othersQuiet = links.othersQuietUntil(lead.link);
    long furthest = links.now() + (firstSpan ? 0 : MAX_LAG);
    if (!firstSpan && !links.isLive()) {
      furthest = Math.max(furthest, lead.link.quietUntil());
    }
    long start = Math.min(othersQuiet, furthest);
    return Math.min(
        links.nextDue(), start == NetScheduler.NEVER ? start : start + links.latency() - 1);
  }

  private void attendTo(EmulationHistory history, Member lead, boolean mayCheckpoint) {
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      if (member != lead && member.board.machine().hasExited()) {
        history.replayAfterExit(i);
      }
    }
    if (mayCheckpoint && allHaveReached(links.now())) {
      history.atBoundary();
    }
  }

  private @Nullable Member firstStopped(Member lead) {
    Member first = lead.stop == null ? null : lead;
    for (Member member : members) {
      // Boards pass the same time limit by different parts of an instruction.
      boolean sameLimit =
          member.hasStopped(Stop.Reason.TIME_LIMIT) && lead.hasStopped(Stop.Reason.TIME_LIMIT);
      if (member.stop != null
          && !sameLimit
          && (first == null || member.link.now() < first.link.now())) {
        first = member;
      }
    }
    return first;
  }

  private boolean allHaveReached(long time) {
    for (Member member : members) {
      if (member.stop == null && !member.board.machine().hasExited() && member.link.now() < time) {
        return false;
      }
    }
    return links.now() >= time;
  }

  /** Other boards' later stops wait for the next run, unless that would find them again anyway. */
  private StopEvent report(Member first, Member lead) {
    StopEvent event = new StopEvent(first.board, Objects.requireNonNull(first.stop), first != lead);
    first.stop = null;
    for (Member member : members) {
      if (member.stop != null && comesAgain(member.stop)) {
        member.stop = null;
      }
    }
    return event;
  }

  private static boolean comesAgain(Stop stop) {
    return switch (stop.reason()) {
      case TIME_LIMIT, INSTRUCTION_LIMIT, WAITING, EXITED, STUCK -> true;
      case PAUSED, BREAKPOINT, CRASHED, RULE_BROKEN -> false;
    };
  }

  private Member memberOf(EmulatedBoard board) {
    for (Member member : members) {
      if (member.board == board) {
        return member;
      }
    }
    throw new IllegalArgumentException("the board " + board.name() + " is not in this emulation");
  }
}
