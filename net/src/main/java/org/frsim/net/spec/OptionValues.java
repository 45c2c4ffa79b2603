package org.frsim.net.spec;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.net.NetException;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.user.Forward;
import org.frsim.net.user.Subnet;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** Parses the values in a {@code --net} option. Each error says what was expected. */
final class OptionValues {
  private static final Pattern SHARE = Pattern.compile("([0-9]{1,3}(?:\\.[0-9]{1,9})?)(%?)");
  private static final Pattern FORWARD =
      Pattern.compile("(tcp|udp):((?:[^:]*\\.[^:]*:)?[^:]*):(?:([^:]*\\.[^:]*):)?([^:]*)");

  private OptionValues() {}

  static int port(String text, int lowest) {
    if (!text.matches("[0-9]{1,5}")
        || Integer.parseInt(text) < lowest
        || Integer.parseInt(text) > 65535) {
      throw new NetException("'" + text + "' is not a port from " + lowest + " to 65535");
    }
    return Integer.parseInt(text);
  }

  /** Parses [ADDRESS:]PORT. The default address is loopback. */
  static InetSocketAddress localAddress(String text) {
    int colon = text.lastIndexOf(':');
    int address = Ipv4.parseAddress(colon < 0 ? "127.0.0.1" : text.substring(0, colon));
    return new InetSocketAddress(Ipv4.toInet(address), port(text.substring(colon + 1), 0));
  }

  /** Parses ADDRESS[:PORT]. */
  static InetSocketAddress nameServer(String text) {
    String[] parts = text.split(":", 2);
    return new InetSocketAddress(
        Ipv4.toInet(Ipv4.parseAddress(parts[0])), parts.length == 1 ? 53 : port(parts[1], 1));
  }

  static Forward forward(String text) {
    Matcher parts = FORWARD.matcher(text);
    if (!parts.matches()) {
      throw new NetException(
          "'"
              + text
              + "' is not a forward such as tcp:8080:80 (tcp or udp, the host's port, the board's port)");
    }
    int board = parts.group(3) == null ? Subnet.FIRST_BOARD : Ipv4.parseAddress(parts.group(3));
    if (!Subnet.isBoard(board)) {
      throw new NetException(parts.group(3) + " is not a board's address in 10.0.2.0/24");
    }
    return new Forward(
        parts.group(1).equals("tcp"), localAddress(parts.group(2)), board, port(parts.group(4), 1));
  }

  static long nanos(String text) {
    try {
      return Quantities.duration(text).toNanos();
    } catch (UsageException e) {
      throw new NetException(Text.cause(e));
    }
  }

  static double share(String text) {
    Matcher parts = SHARE.matcher(text);
    double share =
        parts.matches()
            ? Double.parseDouble(parts.group(1)) / (parts.group(2).isEmpty() ? 1 : 100)
            : -1;
    if (share < 0 || share > 1) {
      throw new NetException("'" + text + "' is not a share such as 2% or 0.02");
    }
    return share;
  }

  static long seed(String text) {
    if (!text.matches("[0-9]{1,18}")) {
      throw new NetException("'" + text + "' is not a seed of up to 18 digits");
    }
    return Long.parseLong(text);
  }
}
