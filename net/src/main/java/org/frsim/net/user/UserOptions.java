package org.frsim.net.user;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user allows a user network to do on the host.
 *
 * @param outbound whether boards may open connections to the host and beyond
 * @param nameServer where DNS queries go; null for the host's own name server
 * @param tftpDirectory what the gateway's TFTP server serves; null for no server
 * @param bootFile the file name in DHCP and BOOTP replies; empty for none
 */
public record UserOptions(
    List<Forward> forwards,
    boolean outbound,
    @Nullable InetSocketAddress nameServer,
    @Nullable Path tftpDirectory,
    String bootFile) {

  /** No access to the host at all. */
  public static final UserOptions CLOSED = new UserOptions(List.of(), false, null, null, "");

  public UserOptions {
    forwards = List.copyOf(forwards);
  }
}
