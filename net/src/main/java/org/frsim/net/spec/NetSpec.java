package org.frsim.net.spec;

import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import org.frsim.net.Endpoint;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.capture.CaptureReplay;
import org.frsim.net.host.StreamEndpoint;
import org.frsim.net.host.TapEndpoint;
import org.frsim.net.packet.Dhcp;
import org.frsim.net.user.UserNetwork;
import org.frsim.net.user.UserOptions;
import org.jspecify.annotations.Nullable;

/**
 * A parsed {@code --net} value: the far end, not yet opened, and the faults on the link to it.
 *
 * @param opener null for {@code none}
 */
public record NetSpec(@Nullable Opener opener, Faults faults) {
  private static final int MAX_LENGTH = 8192;
  private static final Pattern AFTER_FILE =
      Pattern.compile("(?i),(?=(?:loss|corrupt|delay|jitter|seed|start)=)");

  /** Opens the end, which sends its frames to {@code network}. */
  public interface Opener {
    Endpoint open(NetScheduler scheduler, NetLog log, IntSupplier boards, Consumer<byte[]> network);
  }

  /** Throws {@link NetException} for text that names no network. It touches nothing on the host. */
  public static NetSpec parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new NetException("a network's text is limited to " + MAX_LENGTH + " characters");
    }
    // A file's name may have commas of its own.
    boolean hasFile = text.toLowerCase(Locale.ROOT).startsWith("replay:");
    List<String> parts = List.of(hasFile ? AFTER_FILE.split(text, 2) : text.split(",", 2));
    String[] head = parts.get(0).split(":", 2);
    Options options =
        new Options(parts.size() == 1 ? List.of() : List.of(parts.get(1).split(",", -1)));
    Opener opener =
        opener(
            head[0].strip().toLowerCase(Locale.ROOT), head.length == 1 ? null : head[1], options);
    Faults faults = options.faults();
    options.finish();
    return new NetSpec(opener, faults);
  }

  /** Reads the faults alone, such as {@code loss=2%,delay=1ms,seed=7}. */
  public static Faults parseFaults(String text) {
    Options options = new Options(text.isBlank() ? List.of() : List.of(text.split(",", -1)));
    Faults faults = options.faults();
    options.finish();
    return faults;
  }

  private static @Nullable Opener opener(String kind, @Nullable String argument, Options options) {
    if (argument == null && kind.equals("none")) {
      return null;
    }
    if (argument == null && kind.equals("user")) {
      return user(options);
    }
    String given = Objects.requireNonNullElse(argument, "");
    return switch (given.isEmpty() ? "" : kind) {
      case "listen" -> listen(OptionValues.localAddress(given));
      case "connect" -> connect(given);
      case "tap" -> tap(given);
      case "replay" -> replay(given, options);
      default ->
          throw new NetException(
              "expected none, user[,forward=tcp:8080:80][,outbound][,tftp=DIR], listen:PORT, connect:HOST:PORT, tap:NAME or replay:FILE");
    };
  }

  private static Opener user(Options options) {
    UserOptions user =
        new UserOptions(
            options.all("forward").stream().map(OptionValues::forward).toList(),
            options.flag("outbound"),
            options.one("dns").map(OptionValues::nameServer).orElse(null),
            options.fileName("tftp").map(NetSpec::path).orElse(null),
            options.fileName("bootfile").orElse(""));
    if (user.bootFile().getBytes(StandardCharsets.UTF_8).length > Dhcp.MAX_BOOT_FILE_BYTES) {
      throw new NetException("'bootfile' is limited to " + Dhcp.MAX_BOOT_FILE_BYTES + " bytes");
    }
    if (user.nameServer() != null && !user.outbound()) {
      throw new NetException("'dns' needs 'outbound'");
    }
    return (scheduler, log, boards, network) ->
        new UserNetwork(scheduler, log, user, boards, network);
  }

  private static Opener listen(InetSocketAddress address) {
    return (scheduler, log, boards, network) ->
        StreamEndpoint.listen(scheduler, log, address, network);
  }

  private static Opener connect(String address) {
    if (address.contains("/")) {
      Path socket = path(address);
      return (scheduler, log, boards, network) ->
          StreamEndpoint.connect(scheduler, log, socket, network);
    }
    int colon = address.lastIndexOf(':');
    if (colon < 1) {
      throw new NetException("expected connect:HOST:PORT, or connect:PATH with a / in it");
    }
    int port = OptionValues.port(address.substring(colon + 1), 1);
    return (scheduler, log, boards, network) ->
        StreamEndpoint.connect(scheduler, log, address.substring(0, colon), port, network);
  }

  private static Opener tap(String name) {
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,14}")) {
      throw new NetException(
          "'" + name + "' is not an interface name of up to 15 letters, digits and _.-");
    }
    return (scheduler, log, boards, network) -> new TapEndpoint(scheduler, log, name, network);
  }

  private static Opener replay(String file, Options options) {
    OptionalLong start = options.one("start").stream().mapToLong(OptionValues::nanos).findFirst();
    Path path = path(file);
    return (scheduler, log, boards, network) ->
        new CaptureReplay(scheduler, log, path, start, network);
  }

  private static Path path(String file) {
    try {
      return Path.of(file);
    } catch (InvalidPathException e) {
      throw new NetException("not a file name: " + e.getReason());
    }
  }
}
