package org.frsim.debug;

import java.util.List;
import java.util.function.BooleanSupplier;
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

  boolean enabled = true;
  long hits;
  long hitsToIgnore;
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

  public boolean isEnabled() {
    return enabled;
  }

  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  public boolean isTemporary() {
    return temporary;
  }

  /** Makes it go at its first hit. */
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

  void setCondition(String source, @Nullable BooleanSupplier test) {
    conditionText = source;
    condition = test;
  }
}
