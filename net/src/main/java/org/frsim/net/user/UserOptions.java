package org.frsim.net.user;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user allows a user network to do on the host.
 *
 * @param outbound whether boards may open connections to the host and beyond
 * @param nameServer where DNS queries go; null for the host's own name server
 */
public record UserOptions(
    List<Forward> forwards, boolean outbound, @Nullable InetSocketAddress nameServer) {
  public static final UserOptions CLOSED = new UserOptions(List.of(), false, null);

  public UserOptions {
    forwards = List.copyOf(forwards);
  }
}
