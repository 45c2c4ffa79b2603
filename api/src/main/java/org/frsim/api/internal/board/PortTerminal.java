package org.frsim.api.internal.board;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.SerialError;
import org.frsim.api.Terminal;
import org.frsim.support.Text;

/**
 * A terminal that collects a board's output. The log stores one byte in each char, so that patterns
 * can search it.
 */
public final class PortTerminal implements Terminal, Consumer<byte[]> {
  private static final int KEPT_BYTES = 1 << 20;
  private static final int LONGEST_MATCH = 1024;
  private static final long MATCH_INTERVAL_NANOS = 1_000_000;
  private static final Duration QUIET = Duration.ofMillis(20);

  private static final Set<Byte> LOOK_ALIKE_TYPES =
      Set.of(
          Character.DASH_PUNCTUATION,
          Character.INITIAL_QUOTE_PUNCTUATION,
          Character.FINAL_QUOTE_PUNCTUATION,
          Character.FORMAT);

  private final String name;
  private final Waiter waiter;
  private final TerminalInput input;
  private final StringBuilder log = new StringBuilder();

  /** The index in the log of the first byte that no wait has consumed. */
  private int unused;

  /** How much of the log the wait under way has searched. */
  private int searched;

  private long received;

  PortTerminal(String name, Waiter waiter, TerminalInput input) {
    this.name = name;
    this.waiter = waiter;
    this.input = input;
  }

  @Override
  public void accept(byte[] message) {
    if (log.length() > 2 * KEPT_BYTES) {
      int cut = log.length() - KEPT_BYTES;
      log.delete(0, cut);
      unused = Math.max(0, unused - cut);
      searched = Math.max(0, searched - cut);
    }
    for (byte value : message) {
      log.append((char) (value & 0xFF));
    }
    received += message.length;
    waiter.wake(this);
  }

  @Override
  public void type(String text) {
    send(text.getBytes(UTF_8));
  }

  @Override
  public void send(byte[] bytes) {
    if (bytes.length > 0) {
      input.send(bytes);
    }
  }

  @Override
  public void sendWithError(byte value, SerialError error) {
    input.sendWithError(value, error);
  }

  @Override
  public void setLine(String settings) {
    input.setLine(settings);
  }

  @Override
  public void expect(String text) {
    String wanted = encode(text);
    take(find(wanted, Text.quoted(text), () -> lookAlikesIn(text)) + wanted.length());
  }

  @Override
  public String readLine() {
    String line = take(find("\n", "a whole line", () -> "") + 1);
    return decode(line.substring(0, line.length() - (line.endsWith("\r\n") ? 2 : 1)));
  }

  @Override
  public byte[] read(int count) {
    if (count < 0 || count > KEPT_BYTES) {
      throw new FrsimException("a read takes from 0 to " + KEPT_BYTES + " bytes, not " + count);
    }
    waiter.await(goal(() -> log.length() - unused >= count, count + " bytes"), this);
    return take(unused + count).getBytes(ISO_8859_1);
  }

  @Override
  public List<String> expect(Pattern pattern) {
    Pattern encoded = Pattern.compile(encode(pattern.pattern()), pattern.flags());
    PatternSearch search = new PatternSearch(encoded, log);
    long deadline = waiter.deadline();
    searched = unused;
    Waiter.Goal goal =
        goal(
            () -> matches(search),
            "a match of " + Text.quoted(pattern.pattern()),
            () ->
                Stream.of(missedMatchOf(encoded), lookAlikesIn(pattern.pattern()))
                    .filter(hint -> !hint.isEmpty())
                    .findFirst()
                    .orElse(""));
    waiter.poll(goal, MATCH_INTERVAL_NANOS, deadline);
    while (search.couldChange()) {
      long before = received;
      long quiet = Math.min(deadline, waiter.after(QUIET));
      if (!waiter.run(() -> received > before, quiet, MATCH_INTERVAL_NANOS)) {
        if (waiter.hasFaulted()) {
          throw new ExpectationError(goal.expected().get(), waiter.whyNot(deadline));
        }
        break;
      }
      // More output can also undo a match, as it does for a pattern that ends in $.
      waiter.poll(goal, MATCH_INTERVAL_NANOS, deadline);
    }
    take(search.end());
    return search.groups().stream().map(PortTerminal::decode).toList();
  }

  @Override
  public String output() {
    return decode(log.toString());
  }

  /** Waits for one of these bytes, skips the output before it, and returns it. */
  public int awaitAnyByte(String description, int... wanted) {
    searched = unused;
    BooleanSupplier look =
        () -> {
          for (; searched < log.length(); searched++) {
            if (IntStream.of(wanted).anyMatch(value -> value == log.charAt(searched))) {
              return true;
            }
          }
          return false;
        };
    waiter.await(goal(look, description), this);
    unused = searched + 1;
    return log.charAt(searched);
  }

  /** Whether all output has been read, and no more comes while the board runs for this long. */
  public boolean staysQuiet(Duration time) {
    return !waiter.run(() -> unused < log.length(), waiter.after(time), MATCH_INTERVAL_NANOS);
  }

  /** The end of the output, for a report. */
  String tail(int bytes) {
    return decode(log.substring(Math.max(0, log.length() - bytes)));
  }

  private boolean matches(PatternSearch search) {
    if (searched == log.length() && search.hasLooked()) {
      return search.found();
    }
    int from = Math.max(unused, searched - LONGEST_MATCH);
    searched = log.length();
    return search.look(from, searched);
  }

  /** Says so if the pattern has failed only because each search looks back a limited distance. */
  private String missedMatchOf(Pattern encoded) {
    if (log.length() - unused <= LONGEST_MATCH) {
      return "";
    }
    try {
      if (!new PatternSearch(encoded, log).look(unused, log.length())) {
        return "";
      }
    } catch (FrsimException tooCostly) {
      // That leaves it open whether there is a longer match.
    }
    return "the pattern may have missed because of the match limit: a match can be at most "
        + LONGEST_MATCH
        + " bytes long, so split it into several steps";
  }

  /** Names a character of the text that looks like an ASCII one, if the output lacks it. */
  private String lookAlikesIn(String text) {
    return text.codePoints()
        .filter(
            c ->
                c > 0x7f
                    && (Character.isSpaceChar(c)
                        || LOOK_ALIKE_TYPES.contains((byte) Character.getType(c))))
        .filter(c -> log.indexOf(encode(Character.toString(c))) < 0)
        .mapToObj(
            c ->
                String.format(
                    "the expected text has the character U+%04X (%s), which the output lacks",
                    c, Character.getName(c).toLowerCase(Locale.ROOT)))
        .findFirst()
        .orElse("");
  }

  private int find(String wanted, String description, Supplier<String> hint) {
    int[] found = {-1};
    searched = unused;
    BooleanSupplier look =
        () -> {
          found[0] = log.indexOf(wanted, Math.max(unused, searched - wanted.length()));
          searched = log.length();
          return found[0] >= 0;
        };
    waiter.await(goal(look, description, hint), this);
    return found[0];
  }

  private Waiter.Goal goal(BooleanSupplier reached, String description) {
    return goal(reached, description, () -> "");
  }

  /** The hint, if it is not empty, follows the output in the report of a failure. */
  private Waiter.Goal goal(BooleanSupplier reached, String description, Supplier<String> hint) {
    return new Waiter.Goal(
        reached,
        () -> description + " on " + name,
        () ->
            ((unused == log.length() ? "no output" : Text.quoted(decode(log.substring(unused))))
                    + "\n"
                    + hint.get())
                .stripTrailing());
  }

  private String take(int end) {
    String taken = log.substring(unused, end);
    unused = end;
    return taken;
  }

  private static String encode(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static String decode(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }
}
