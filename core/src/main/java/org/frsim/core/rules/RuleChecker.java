package org.frsim.core.rules;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Collects broken rules: tells a listener once per rule and place, and counts every breach. */
public final class RuleChecker {
  /** Past this many places, breaches are only counted, so runaway code cannot fill the memory. */
  public static final int MAX_PLACES = 1000;

  private record Place(Rule rule, int pc) {}

  private final IntSupplier pc;
  private final Consumer<Violation> stop;
  private final Set<String> disabled = new HashSet<>();
  private final Set<Place> places = new HashSet<>();
  private final List<Violation> violations = new ArrayList<>();
  private final Map<Rule, Long> counts = new LinkedHashMap<>();
  private final List<Consumer<Violation>> listeners = new ArrayList<>();
  private @Nullable UnknownAccesses unknownAccesses;
  private boolean strict;
  private boolean muted;

  public RuleChecker(IntSupplier pc, Consumer<Violation> stop) {
    this.pc = pc;
    this.stop = stop;
  }

  public void broken(Rule rule, String section, String detail) {
    brokenAt(pc.getAsInt(), rule, section, detail);
  }

  /** For a breach that is found only after the instruction at this address has run. */
  public void brokenAt(int address, Rule rule, String section, String detail) {
    if (!disabled.isEmpty() && disabled.contains(rule.id())) {
      return;
    }
    Violation violation = new Violation(rule, address, section, detail);
    if (!muted) {
      record(violation);
    }
    if (strict) {
      stop.accept(violation);
    }
  }

  /** Notes an access at which nothing answered. The caller also reports the broken rule. */
  public void unanswered(int address, int size, int value, boolean write) {
    if (!muted) {
      unknownAccesses().add(pc.getAsInt(), address, size, value, write);
    }
  }

  public boolean hasUnknownAccesses() {
    return unknownAccesses != null;
  }

  public UnknownAccesses unknownAccesses() {
    if (unknownAccesses == null) {
      unknownAccesses = new UnknownAccesses();
    }
    return unknownAccesses;
  }

  public boolean isDisabled(Rule rule) {
    return disabled.contains(rule.id());
  }

  /** Switches off the rule with this {@link Rule#id}. */
  public void disable(String id) {
    disabled.add(id);
  }

  /** When strict, a breach stops the machine after the instruction that caused it. */
  public void setStrict(boolean strict) {
    this.strict = strict;
  }

  /** While muted, nothing is reported or counted. It is used while the past is re-executed. */
  public void setMuted(boolean muted) {
    this.muted = muted;
  }

  /** Forgets every breach so far. */
  public void forget() {
    places.clear();
    violations.clear();
    counts.clear();
    unknownAccesses = null;
  }

  /**
   * Makes these the breaches that count as reported, so that any other is reported when it next
   * happens. It is for a machine that has been taken back in time. The counts stay.
   */
  public void rememberOnly(List<Violation> reported) {
    List<Violation> kept = List.copyOf(reported);
    places.clear();
    violations.clear();
    for (Violation violation : kept) {
      places.add(new Place(violation.rule(), violation.pc()));
      violations.add(violation);
    }
  }

  public void onViolation(Consumer<Violation> listener) {
    listeners.add(listener);
  }

  /** The first breach of each rule at each place, in order. */
  public List<Violation> violations() {
    return Collections.unmodifiableList(violations);
  }

  /** How often each rule was broken. */
  public Map<Rule, Long> counts() {
    return Collections.unmodifiableMap(counts);
  }

  private void record(Violation violation) {
    boolean firstOfRule = counts.merge(violation.rule(), 1L, Long::sum) == 1;
    if ((firstOfRule || places.size() < MAX_PLACES)
        && places.add(new Place(violation.rule(), violation.pc()))) {
      violations.add(violation);
      listeners.forEach(listener -> listener.accept(violation));
    }
  }
}
