package org.frsim.emulation.link;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.frsim.core.state.StateVisitor;

/**
 * Bytes that are somewhere between two boards. Each queue of the links is a list of these, so one
 * encoding saves them all.
 *
 * @param time when it is due
 * @param route which of its queue's destinations it goes to
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Message(long time, int route, byte[] bytes) {
  private static final int HEADER_BYTES = Long.BYTES + 2 * Integer.BYTES;
  private static final long MAX_TIME = 7L << 60;

  /** Saves the messages under one name, or returns the saved ones, which are checked. */
  static List<Message> visitAll(
      StateVisitor state, String name, Collection<Message> messages, int routes) {
    ByteBuffer packed =
        ByteBuffer.allocate(
            messages.stream().mapToInt(message -> HEADER_BYTES + message.bytes.length).sum());
    for (Message message : messages) {
      packed
          .putLong(message.time)
          .putInt(message.route)
          .putInt(message.bytes.length)
          .put(message.bytes);
    }
    ByteBuffer saved = ByteBuffer.wrap(state.bytes(name, packed.array()));
    List<Message> result = new ArrayList<>();
    try {
      while (state.restoring() && saved.hasRemaining()) {
        long time = saved.getLong();
        int route = saved.getInt();
        int length = saved.getInt();
        if (time < 0
            || time > MAX_TIME
            || route < 0
            || route >= routes
            || length < 0
            || length > saved.remaining()) {
          throw state.invalid(name, "holds a message with an impossible time, route or length");
        }
        byte[] bytes = new byte[length];
        saved.get(bytes);
        result.add(new Message(time, route, bytes));
      }
    } catch (BufferUnderflowException e) {
      throw state.invalid(name, "ends inside a message");
    }
    return result;
  }
}
