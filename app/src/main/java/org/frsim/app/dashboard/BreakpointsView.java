package org.frsim.app.dashboard;

import java.util.Collections;
import java.util.List;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.SourceLocation;

/** A board's breakpoints as the page marks and toggles them. */
final class BreakpointsView {
  /** {@code place} is as the user gave it, and {@code lines} are where it is, as file:line. */
  record Mark(String place, List<Long> addresses, List<String> lines) {}

  private final BoardView board;
  private final Breakpoints breakpoints;

  BreakpointsView(BoardView board) {
    this.board = board;
    breakpoints = board.debugged().breakpoints();
  }

  List<Mark> marks() {
    return breakpoints.all().stream()
        .map(
            each ->
                new Mark(
                    each.text(),
                    each.addresses().stream().map(Integer::toUnsignedLong).toList(),
                    linesOf(each)))
        .toList();
  }

  /**
   * Removes the breakpoints that are marked at a place, or sets one if there are none.
   *
   * @return what to tell the user if it went to another line, or else an empty string
   */
  String toggle(String place) {
    List<Integer> addresses =
        place.startsWith("0x")
            ? board.inspector().resolve(place, board.inspector().top())
            : List.of();
    List<Breakpoint> others = breakpoints.all();
    List<Breakpoint> there =
        others.stream()
            .filter(
                each ->
                    each.text().equals(place)
                        || linesOf(each).contains(place)
                        || !Collections.disjoint(each.addresses(), addresses))
            .toList();
    if (!there.isEmpty()) {
      // A click on the line that a breakpoint has moved from removes it too.
      there.forEach(breakpoints::remove);
      return "";
    }
    Breakpoint added = breakpoints.add(place, board.inspector().top());
    if (others.stream().anyMatch(each -> each.sites().equals(added.sites()))) {
      breakpoints.remove(added);
    }
    return added.notice();
  }

  private List<String> linesOf(Breakpoint breakpoint) {
    return breakpoint.sites().stream()
        .map(this::lineOf)
        .filter(line -> !line.isEmpty())
        .distinct()
        .toList();
  }

  /** One that a GDB client has set knows only its address. */
  private String lineOf(SourceLocation site) {
    return site.hasSource()
        ? site.file() + ":" + site.line()
        : board
            .inspector()
            .lineAt(site.address())
            .map(line -> line.file() + ":" + line.line())
            .orElse("");
  }
}
