package org.frsim.net;

/** The far end of a link. Its constructor takes the consumer of the frames that it sends. */
public interface Endpoint extends AutoCloseable {
  /** Takes a frame of any length and content, and leaves the array unchanged. Never blocks. */
  void receive(byte[] frame);

  /** Whether it depends on host sockets or devices, which makes a run nondeterministic. */
  boolean isLive();

  /** Returns the state that a snapshot keeps for this end, such as DHCP leases. */
  default byte[] saveState() {
    return new byte[0];
  }

  /**
   * Restores {@link #saveState}'s bytes. They are untrusted, and may come from another kind of end.
   */
  default void restoreState(byte[] state) {}

  @Override
  void close();
}
