package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.frsim.app.cli.Console;
import org.frsim.emulation.EmulationState;
import org.frsim.emulation.snapshot.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A pair that trades frames, characters and pin changes: saved, replayed and debugged. The board
 * {@code left} prints a hash of when everything reached it, and exits with 7 at 806 ms.
 */
class SeveralBoardsTest {
  private static final String PAIR = "src/test/resources/org/frsim/app/golden/pair.yaml";
  private static final int PCAP_HEADER_BYTES = 24;

  private record Result(int status, String out, String err) {}

  @TempDir Path directory;

  /** The times fall during DHCP, while a character is on its wire, and in a burst of datagrams. */
  @ParameterizedTest
  @ValueSource(strings = {"5500us", "107ms", "208300us", "209500us", "310111us"})
  void aRestoredRunEqualsAnUnbrokenOne(String time) throws IOException {
    Result whole =
        frsim("", "run --board " + PAIR + " --net user --max-time 450ms --pcap @whole --save @a");
    Result first =
        frsim("", "run --board " + PAIR + " --net user --pcap @first --save @b --max-time " + time);
    Result rest =
        frsim(
            "",
            "run --restore @b --net user --max-time 450ms --pcap @rest --save @c --engine eager");

    assertThat(rest.status).as(rest.err).isEqualTo(124);
    assertThat(first.out + rest.out).isEqualTo(whole.out).contains("tick 4: 26 datagrams");
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(frames("first"));
    joined.writeBytes(frames("rest"));
    assertThat(joined.toByteArray()).isEqualTo(frames("whole"));
    assertSameState("a", "c");
  }

  @Test
  void aReplayRepeatsOutputCaptureAndStatusWithNoNetwork() throws IOException {
    Result live =
        frsim(
            "", "run --board " + PAIR + " --net user,jitter=40us,seed=5 --record @r --pcap @live");
    Result replay = frsim("", "run --replay @r --pcap @again");

    assertThat(replay).isEqualTo(live);
    assertThat(replay.status).isEqualTo(7);
    assertThat(frames("again")).isEqualTo(frames("live")).hasSizeGreaterThan(5000);
  }

  @Test
  void selectChoosesWhoseOutputAndCountsAreShown() {
    String limits = " --net user --max-time 320ms --stats";
    Result right = frsim("", "run --board " + PAIR + " --select RIGHT --record @r" + limits);
    assertThat(right.out).startsWith("address 10.0.2.16\n");

    Result left = frsim("", "run --board " + PAIR + limits);
    Result replayedLeft = frsim("", "run --replay @r --select left --stats");
    assertThat(replayedLeft.status).as(replayedLeft.err).isEqualTo(124);
    assertThat(replayedLeft.out).isEqualTo(left.out).startsWith("address 10.0.2.15\n");
    // The right board sleeps, and the left one spins.
    assertThat(instructions(right) * 10).isLessThan(instructions(replayedLeft));

    Result wrong = frsim("", "run --board " + PAIR + " --select rihgt");
    assertThat(wrong.status).isEqualTo(2);
    assertThat(wrong.err).contains("did you mean 'right'?");
  }

  @Test
  void aBreakpointOnAnotherBoardHaltsAllAtOneMoment() {
    Result result =
        debug(
            "board right",
            "break received",
            "board left",
            "continue",
            "info boards",
            "info breakpoints");

    assertThat(result.out)
        .contains("[Switching to the board right]", "Breakpoint 1, ", " on right, hit 1 time");
    List<Long> times =
        Pattern.compile("(?m)^[* ] (?:left|right) +(\\d+)")
            .matcher(result.out)
            .results()
            .map(row -> Long.valueOf(row.group(1)))
            .toList();
    // The left board finishes the instruction that it is in, which takes a few cycles of 30 ns.
    assertThat(times.get(0) - times.get(1)).isBetween(0L, 300L);
  }

  @Test
  void stackAndSymbolCommandsFollowTheSelectedBoard() {
    String[] questions = {"info address received", "info functions", "backtrace"};
    String selectedAtStart =
        frsim(String.join("\n", questions), "debug --board " + PAIR + " --select right").out;
    String selectedLater = debug("board right", String.join("\n", questions)).out;

    String answers = selectedAtStart.substring(selectedAtStart.indexOf("Symbol"));
    assertThat(selectedLater).endsWith(answers);
    assertThat(debug(questions).out).doesNotEndWith(answers);
  }

  @Test
  void anIgnoredHitDoesNotHideAnotherBreakpointAtTheSameAddress() {
    assertThat(debug("break received", "ignore 1 1000", "break received", "continue").out)
        .contains("Breakpoint 2, ");
  }

  @Test
  void hitsOnBothBoardsComeInTheSameOrderBackwards() {
    List<String> commands =
        new ArrayList<>(List.of("break received", "board right", "break received"));
    commands.addAll(Collections.nCopies(6, "continue\ninfo boards"));
    commands.addAll(Collections.nCopies(5, "reverse-continue\ninfo boards"));
    List<String> halts =
        debug(commands.toArray(String[]::new))
            .out
            .lines()
            .filter(line -> line.startsWith("* "))
            .toList();

    assertThat(halts).hasSize(11);
    assertThat(halts.subList(0, 6))
        .doesNotHaveDuplicates()
        .anyMatch(line -> line.contains("left"))
        .anyMatch(line -> line.contains("right"));
    for (int i = 0; i < 5; i++) {
      assertThat(halts.get(6 + i)).isEqualTo(halts.get(4 - i));
    }
  }

  @Test
  void goingBackAndForwardsChangesNeitherOutputNorCapture() throws IOException {
    Result straight = frsim("", "run --board " + PAIR + " --net user --pcap @straight");
    Result wandering =
        debug(
            "break received",
            "continue 20",
            "reverse-continue 25",
            "delete",
            "reverse-stepi 3",
            "continue");

    assertThat(wandering.status).as(wandering.err).isEqualTo(7);
    assertThat(
            wandering.out.lines().filter(line -> line.startsWith("tick ") && line.contains("hash")))
        .containsExactlyElementsOf(straight.out.lines().skip(1).toList());
    assertThat(frames("debugged")).isEqualTo(frames("straight"));
  }

  @Test
  void aSnapshotOfThePastHoldsWhatWasThenInFlight() throws IOException {
    debug(
        "break received",
        "continue 3",
        "save " + file("then"),
        "continue 9",
        "reverse-continue 9",
        "save " + file("past"));

    assertSameState("then", "past");
  }

  @Test
  void anEditInThePastGivesAllBoardsANewFuture() {
    Result straight = frsim("", "run --board " + PAIR + " --net user");
    Result edited =
        debug(
            "break received",
            "continue 12",
            "reverse-continue 9",
            "delete",
            "set var $r0 = $r0",
            "continue");

    assertThat(edited.status).as(edited.err).isEqualTo(7);
    assertThat(edited.out).contains(straight.out.substring(straight.out.indexOf("tick 3")));
  }

  private Result debug(String... commands) {
    Result result =
        frsim(
            String.join("\n", commands), "debug --board " + PAIR + " --net user --pcap @debugged");
    assertThat(result.err.lines()).allMatch(line -> line.contains("the network dropped"));
    return result;
  }

  private void assertSameState(String one, String other) throws IOException {
    EmulationState first = Snapshot.read(file(one)).state();
    EmulationState second = Snapshot.read(file(other)).state();
    for (int i = 0; i < first.parts().size(); i++) {
      assertThat(first.parts().get(i).differences(second.parts().get(i)))
          .filteredOn(name -> !name.equals("farEnd"))
          .isEmpty();
    }
  }

  private static long instructions(Result result) {
    return Long.parseLong(result.err.replaceFirst("(?s).*instructions=(\\d+).*", "$1"));
  }

  private byte[] frames(String capture) throws IOException {
    byte[] bytes = Files.readAllBytes(file(capture));
    return Arrays.copyOfRange(bytes, PCAP_HEADER_BYTES, bytes.length);
  }

  private Path file(String name) {
    return directory.resolve(name);
  }

  /** A word that starts with {@code @} names a file in the test's directory. */
  private Result frsim(String input, String call) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    String[] words =
        Arrays.stream(call.split(" ", -1))
            .map(word -> word.startsWith("@") ? file(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    int status =
        Main.execute(
            words,
            new Console(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                out,
                new PrintStream(err, true, UTF_8),
                false));
    return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
