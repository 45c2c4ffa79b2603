package org.frsim.api.net;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Failures;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.api.internal.net.HttpCall;
import org.frsim.api.internal.net.HttpResponseParser;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.link.Links;
import org.frsim.net.NetScheduler;
import org.frsim.net.capture.PcapWriter;
import org.frsim.net.host.StreamEndpoint;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.spec.NetSpec;
import org.frsim.net.user.UserNetwork;
import org.frsim.support.Text;

/**
 * A network with one board on it, or several on a learning switch. Running any of its boards runs
 * the others in lock-step. All times are board time, so what happens is the same on every run,
 * unless the network reaches the host.
 *
 * <pre>{@code
 * try (Network network = Network.connect("user", board)) {
 *   HttpResponse page = network.get("http://10.0.2.15/", Duration.ofSeconds(5));
 * }
 * }</pre>
 */
public final class Network implements AutoCloseable {
  private static final long LOOK_INTERVAL = NetScheduler.MILLISECOND;
  private static final long PING_INTERVAL = 200 * NetScheduler.MILLISECOND;

  private final List<Board> boards;
  private final Emulation emulation;
  private final Links links;
  private final List<String> captureFailures = new ArrayList<>();
  private final List<PcapWriter> captures = new ArrayList<>();

  private Network(String end, List<Board> boards) {
    if (boards.isEmpty() || Set.copyOf(boards).size() != boards.size()) {
      throw new FrsimException("a network needs at least one board, and each only once");
    }
    this.boards = List.copyOf(boards);
    emulation = SimulatedBoard.adopt(boards, NetSpec.parse(end));
    links = Objects.requireNonNull(emulation.links());
  }

  /**
   * Plugs boards into a network.
   *
   * @param end what else is on it, as for {@code --net}: {@code none}, {@code user}, {@code
   *     user,forward=tcp:0:80,loss=2%} and so on. Faults apply to every board's cable.
   */
  public static Network connect(String end, Board... boards) {
    return connect(end, List.of(boards));
  }

  /** As {@link #connect(String, Board...)}. */
  public static Network connect(String end, List<Board> boards) {
    return Failures.translate(() -> new Network(end, boards));
  }

  /** Sets the faults on one board's cable, such as {@code loss=2%,corrupt=1%,delay=5ms,seed=7}. */
  public void setFaults(Board board, String faults) {
    links.catchUp();
    Failures.translate(
        () -> {
          links.setFaults(SimulatedBoard.unwrap(board), NetSpec.parseFaults(faults));
          return board;
        });
  }

  /** From now on writes a pcap file: of a lone board's cable, or of all that enters the switch. */
  public void capture(Path file) {
    PcapWriter writer = Failures.translate(() -> new PcapWriter(file, captureFailures::add));
    captures.add(writer);
    emulation.observeFrames(writer::write);
  }

  /**
   * Runs all the boards.
   *
   * @throws ExpectationError if one of them stops, other than by exiting with 0
   */
  public void runFor(Duration time) {
    runTo(deadline(time));
  }

  /** Pings from the gateway of a {@code user} network until an answer comes or the time is up. */
  public boolean ping(String address, Duration timeout) {
    long deadline = deadline(timeout);
    boolean[] answered = {false};
    while (!answered[0] && links.now() < deadline) {
      Failures.translate(
          () -> {
            user().ping(Ipv4.parseAddress(address), () -> answered[0] = true);
            return address;
          });
      runUntil(() -> answered[0], Math.min(deadline, links.now() + PING_INTERVAL));
    }
    return answered[0];
  }

  /** A {@link #request} with the method GET. */
  public HttpResponse get(String url, Duration timeout) {
    return request("GET", url, new byte[0], timeout);
  }

  /**
   * Makes an HTTP request from the gateway of a {@code user} network, and runs the boards until the
   * answer is complete. No host socket takes part.
   *
   * @param url such as {@code http://10.0.2.15/status}
   * @throws ExpectationError if no whole answer comes in time
   */
  public HttpResponse request(String method, String url, byte[] body, Duration timeout) {
    Matcher parts = Pattern.compile("http://([^/:]+)(?::([1-9][0-9]{0,4}))?(/.*)?").matcher(url);
    int port =
        !parts.matches() ? -1 : parts.group(2) == null ? 80 : Integer.parseInt(parts.group(2));
    if (port < 0 || port > 0xFFFF) {
      throw new FrsimException(Text.quoted(url) + " is not a URL such as http://10.0.2.15/");
    }
    String path = Objects.requireNonNullElse(parts.group(3), "/");
    long deadline = deadline(timeout);
    HttpCall call =
        Failures.translate(
            () ->
                new HttpCall(user(), Ipv4.parseAddress(parts.group(1)), port, method, path, body));
    HttpResponseParser answer = call.answer();
    runUntil(answer::isDone, deadline);
    if (!answer.isDone()) {
      call.cancel();
    }
    String failure = answer.failure();
    if (failure != null) {
      throw new ExpectationError("an answer to " + method + " " + url, failure);
    }
    return new HttpResponse(answer.status(), answer.headers(), answer.body());
  }

  /** The host's ports of a {@code user} network's forwards, in their order. */
  public List<Integer> forwardedPorts() {
    return user().forwards().stream().map(forward -> forward.host().getPort()).toList();
  }

  /** How many frames the network has dropped, by cause. */
  public Map<String, Long> drops() {
    return links.log().drops();
  }

  /** The host's port of a {@code listen} network, which {@code listen:0} leaves to the system. */
  public int listenPort() {
    OptionalInt port =
        links.farEnd() instanceof StreamEndpoint stream ? stream.listenPort() : OptionalInt.empty();
    return port.orElseThrow(() -> new FrsimException("this needs a 'listen' network"));
  }

  /**
   * Unplugs the boards, and closes sockets and captures.
   *
   * @throws FrsimException if a capture ended early, as on a full disk
   */
  @Override
  public void close() {
    links.close();
    SimulatedBoard.release(boards, emulation);
    captures.forEach(PcapWriter::close);
    if (!captureFailures.isEmpty()) {
      throw new FrsimException(captureFailures.remove(0));
    }
  }

  private long deadline(Duration time) {
    if (time.isNegative() || time.toDays() > 365) {
      throw new FrsimException("a time must be from 0 to 365 days");
    }
    links.catchUp();
    return links.now() + time.toNanos();
  }

  private void runUntil(BooleanSupplier done, long deadline) {
    while (!done.getAsBoolean() && links.now() < deadline) {
      runTo(Math.min(deadline, links.now() + LOOK_INTERVAL));
    }
  }

  private void runTo(long time) {
    if (emulation.isRunning()) {
      throw new FrsimException("a hook cannot run its board's network");
    }
    StopEvent event = emulation.runNetworkUntil(time);
    boards.forEach(board -> SimulatedBoard.noteRun(board, event));
    if (event != null) {
      throw new ExpectationError(
          "every board to go on running",
          "on the board " + event.board().name() + ", " + event.board().describe(event.stop()));
    }
  }

  private UserNetwork user() {
    if (!(links.farEnd() instanceof UserNetwork user)) {
      throw new FrsimException("this needs the gateway of a 'user' network");
    }
    return user;
  }
}
