package org.frsim.debug.stack;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/** Looks ahead from a frame for a path to its return, for code whose start no symbol gives. */
final class ReturnSearch implements Flow.Visitor {
  private static final int MAX_STEPS = 20_000;

  /** A return, and the facts just after it. For a handler they are those before the RETI. */
  record Exit(boolean fromHandler, int target, Facts facts) {}

  private record Path(int address, Facts facts) {}

  private final Deque<Path> paths = new ArrayDeque<>();
  private final Set<Integer> seen = new HashSet<>();
  private @Nullable Exit exit;

  private ReturnSearch() {}

  static @Nullable Exit from(int address, Facts facts, Bus bus) {
    ReturnSearch search = new ReturnSearch();
    search.goesTo(address, facts);
    while (search.exit == null && !search.paths.isEmpty() && search.seen.size() < MAX_STEPS) {
      Path path = search.paths.remove();
      if (Unwinder.holdsCode(bus, path.address())) {
        Flow.follow(bus, path.address(), path.facts(), search);
      }
    }
    return search.exit;
  }

  @Override
  public void goesTo(int address, Facts facts) {
    if (seen.add(address)) {
      paths.add(new Path(address, facts));
    }
  }

  @Override
  public void returns(boolean fromHandler, long target, Facts facts) {
    if (facts.get(Reg.SP) != Facts.UNKNOWN && (fromHandler || target != Facts.UNKNOWN)) {
      exit = new Exit(fromHandler, (int) target, facts);
    }
  }
}
