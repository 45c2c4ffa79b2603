package org.frsim.api.internal.board;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The latest messages, each with its time and direction. Their bytes are copied into buffers that
 * are used again, so that a flood leaves no long-lived garbage.
 */
final class MessageLog {
  private static final int CAPACITY = 1024;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entry(long nanos, boolean fromBoard, byte[] bytes) {}

  private static final class Slot {
    long nanos;
    boolean fromBoard;
    byte[] buffer = {};
    int length;
  }

  private final List<Slot> slots = new ArrayList<>();
  private long added;
  private long removed;

  /** When the log is full, the oldest message makes room. */
  void add(long nanos, boolean fromBoard, byte[] bytes) {
    if (slots.size() < CAPACITY) {
      slots.add(new Slot());
    }
    Slot slot = slots.get((int) (added++ % CAPACITY));
    if (slot.buffer.length < bytes.length) {
      slot.buffer = new byte[Math.max(bytes.length, 2 * slot.buffer.length)];
    }
    System.arraycopy(bytes, 0, slot.buffer, 0, bytes.length);
    slot.length = bytes.length;
    slot.nanos = nanos;
    slot.fromBoard = fromBoard;
    removed = Math.max(removed, added - CAPACITY);
  }

  boolean isEmpty() {
    return removed == added;
  }

  Entry removeOldest() {
    return entry(removed++);
  }

  /** Oldest first. */
  List<Entry> latest(int count) {
    return LongStream.range(Math.max(removed, added - count), added).mapToObj(this::entry).toList();
  }

  private Entry entry(long number) {
    Slot slot = slots.get((int) (number % CAPACITY));
    return new Entry(slot.nanos, slot.fromBoard, Arrays.copyOf(slot.buffer, slot.length));
  }
}
