package org.frsim.debug;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.frsim.debug.stack.CallFrame;
import org.jspecify.annotations.Nullable;

/** A breakpoint or a watchpoint. Neither changes anything that the firmware can see. */
public final class Breakpoint {
  /** What it stops at. */
  public enum Kind {
    EXECUTE,
    /** A write that changes the value. */
    CHANGE,
    WRITE,
    READ,
    ACCESS
  }

  private final int id;
  private final Kind kind;
  private final List<Integer> addresses;
  private final int length;
  private final String text;
  private boolean temporary;
  private String conditionText = "";
  private List<String> commands = List.of();

  boolean enabled = true;
  long hits;
  long hitsToIgnore;
  LongPredicate stopRule = hit -> true;
  boolean stopsBackwards = true;
  @Nullable BooleanSupplier condition;
  List<SourceLocation> sites = List.of();
  String notice = "";

  /** For a watchpoint on a local variable: the frame that its function returns to. */
  @Nullable CallFrame caller;

  Breakpoint(int id, Kind kind, List<Integer> addresses, int length, String text) {
    this.id = id;
    this.kind = kind;
    this.addresses = List.copyOf(addresses);
    this.length = length;
    this.text = text;
  }

  public int id() {
    return id;
  }

  public Kind kind() {
    return kind;
  }

  /** One for a watchpoint; a line of inlined code has several. */
  public List<Integer> addresses() {
    return addresses;
  }

  /** A breakpoint's places in the source, in the order of its addresses. */
  public List<SourceLocation> sites() {
    return sites;
  }

  /** Tells the user that it is on another line than the one asked for. Empty if it is not. */
  public String notice() {
    return notice;
  }

  /** How many bytes a watchpoint covers. */
  public int length() {
    return length;
  }

  /** The place or expression, as the user gave it. */
  public String text() {
    return text;
  }

  /** Empty if it has none. */
  public String conditionText() {
    return conditionText;
  }

  /** The monitor's commands that are carried out at each hit. */
  public List<String> commands() {
    return commands;
  }

  public void setCommands(List<String> lines) {
    commands = List.copyOf(lines);
  }

  public boolean isEnabled() {
    return enabled;
  }

  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  public boolean isTemporary() {
    return temporary;
  }

  /** Makes its first hit delete it. */
  public void makeTemporary() {
    temporary = true;
  }

  public long hits() {
    return hits;
  }

  /** Lets this many of the next hits pass, when running forwards. */
  public void ignore(long count) {
    hitsToIgnore = count;
  }

  /** The rule is given the number of each hit forwards, and lets it pass by returning false. */
  public void setStopRule(LongPredicate stopsAtHit) {
    stopRule = stopsAtHit;
  }

  /** Keeps it from stopping a run backwards, as suits one that only logs. */
  public void passWhenGoingBackwards() {
    stopsBackwards = false;
  }

  void setCondition(String source, @Nullable BooleanSupplier test) {
    conditionText = source;
    condition = test;
  }
}
