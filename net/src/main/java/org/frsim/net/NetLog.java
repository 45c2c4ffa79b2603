package org.frsim.net;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** What a network has to tell its user: notices, and a count of dropped frames for each cause. */
public final class NetLog {
  private final Map<String, Long> drops = new TreeMap<>();
  private final Consumer<String> notices;
  private boolean muted;

  public NetLog(Consumer<String> notices) {
    this.notices = notices;
  }

  public void notice(String text) {
    notices.accept(text);
  }

  /** Counts a dropped frame. The cause must be a constant, so that the table stays bounded. */
  public synchronized void dropped(String cause) {
    if (!muted) {
      drops.merge(cause, 1L, Long::sum);
    }
  }

  /** While muted, drops are not counted: for re-executing the past. */
  public synchronized void setMuted(boolean muted) {
    this.muted = muted;
  }

  public synchronized Map<String, Long> drops() {
    return Collections.unmodifiableMap(new TreeMap<>(drops));
  }
}
