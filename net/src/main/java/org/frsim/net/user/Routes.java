package org.frsim.net.user;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.jspecify.annotations.Nullable;

/** The one place that decides which host address, if any, a board's own packet may reach. */
final class Routes {
  static final int DNS_PORT = 53;

  static final int LOOPBACK = 0x7F00_0001;
  private static final Pattern NAME_SERVER =
      Pattern.compile("\\s*nameserver\\s+([0-9.]+|[0-9a-fA-F]*:[0-9a-fA-F:.]*)(?:[\\s#;].*)?");

  private final boolean outbound;
  private final NetLog log;
  private @Nullable InetSocketAddress nameServer;
  private boolean searched;

  Routes(UserOptions options, NetLog log) {
    this.log = log;
    outbound = options.outbound();
    nameServer = options.nameServer();
  }

  /** Returns null, and counts a drop, if the packet may not leave the user network. */
  @Nullable InetSocketAddress targetOf(Flow fromBoard) {
    InetSocketAddress target =
        outbound ? find(fromBoard.destination(), fromBoard.destinationPort()) : null;
    if (target == null) {
      log.dropped(
          outbound
              ? "no route to the address"
              : "bound for the host or beyond, without 'outbound'");
    }
    return target;
  }

  private @Nullable InetSocketAddress find(int address, int port) {
    if (address == Subnet.DNS) {
      return port == DNS_PORT ? nameServer() : null;
    }
    // No router forwards "this network", loopback or link-local addresses (RFC 1812, RFC 3927).
    boolean unroutable = address >>> 24 == 0 || address >>> 24 == 127 || address >>> 16 == 0xA9FE;
    if (port == 0 || unroutable || Subnet.isGroup(address)) {
      return null;
    }
    if (Subnet.contains(address)) {
      return address == Subnet.GATEWAY ? new InetSocketAddress(Ipv4.toInet(LOOPBACK), port) : null;
    }
    return new InetSocketAddress(Ipv4.toInet(address), port);
  }

  private @Nullable InetSocketAddress nameServer() {
    if (nameServer == null && !searched) {
      searched = true;
      nameServer = firstNameServer(Path.of("/etc/resolv.conf"));
      if (nameServer == null) {
        log.notice("found no name server in /etc/resolv.conf; name one with dns=ADDRESS");
      }
    }
    return nameServer;
  }

  static @Nullable InetSocketAddress firstNameServer(Path resolvConf) {
    try {
      for (String line : Files.readAllLines(resolvConf, StandardCharsets.ISO_8859_1)) {
        Matcher matcher = NAME_SERVER.matcher(line);
        if (matcher.matches()) {
          String text = matcher.group(1);
          InetAddress address =
              text.contains(":")
                  ? InetAddress.getByName("[" + text + "]")
                  : Ipv4.toInet(Ipv4.parseAddress(text));
          return new InetSocketAddress(address, DNS_PORT);
        }
      }
      return null;
    } catch (IOException | NetException unusable) {
      return null;
    }
  }
}
