package org.frsim.scenario;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.Timing;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.api.net.Network;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.emulation.board.SerialLines;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.Yaml;
import org.frsim.images.ImageException;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** A scenario file, which is read and checked in full before any step runs. */
public final class Scenario {
  static final List<String> KEYS =
      List.of(
          "version",
          "board",
          "image",
          "symbols",
          "entry",
          "forbid",
          "timing",
          "strict",
          "ignore-rules",
          "network",
          "faults",
          "line",
          "timeout",
          "steps");

  private static final int VERSION = 1;
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  private final Node root;
  private final Duration timeout;
  private final List<Step> steps = new ArrayList<>();
  private final List<String> forbidden;
  private final boolean userNetwork;

  /** Throws {@code YamlException}, which names the line of the mistake. */
  public Scenario(Node root) {
    this.root = root;
    Node version =
        root.find("version")
            .orElseThrow(() -> root.error("a scenario starts with 'version: " + VERSION + "'"));
    if (version.number(1, Integer.MAX_VALUE) != VERSION) {
      throw version.error("this frsim reads scenarios of version " + VERSION + " only");
    }
    root.allowKeys(KEYS);
    timeout = root.find("timeout").map(StepValues::duration).orElse(DEFAULT_TIMEOUT);
    for (Node step : root.get("steps").list()) {
      steps.add(Step.read(step));
    }
    forbidden = root.find("forbid").map(TerminalSteps::texts).orElse(List.of());
    if (steps.isEmpty()) {
      throw root.get("steps").error("a scenario needs at least one step");
    }
    userNetwork =
        root.find("network")
            .map(network -> network.oneOf(List.of("none", "user")).equals("user"))
            .orElse(
                steps.stream()
                    .anyMatch(step -> NetworkSteps.NEED_GATEWAY.contains(step.kind().name())));
  }

  static Scenario read(Path file) {
    return new Scenario(Yaml.read(file));
  }

  EmulationBuilder builder() {
    EmulationBuilder builder = new EmulationBuilder();
    root.find("board")
        .ifPresent(
            board -> builder.board(isFile(board.text()) ? board.path().toString() : board.text()));
    for (Node image : oneOrMore("image")) {
      StepValues.at(image, () -> builder.image(image.path().toString()));
    }
    for (Node file : oneOrMore("symbols")) {
      StepValues.at(file, () -> builder.symbols(file.path().toString()));
    }
    root.find("entry").ifPresent(entry -> builder.entry(entry.text()));
    root.find("timing")
        .ifPresent(
            timing -> builder.accurateTiming(timing.choice(Timing.class) == Timing.ACCURATE));
    root.find("strict").ifPresent(strict -> builder.strict(strict.bool()));
    for (Node rule : oneOrMore("ignore-rules")) {
      StepValues.at(rule, () -> builder.ignoreRule(rule.text()));
    }
    return builder;
  }

  /**
   * Builds the boards. A failure is reported at the scenario's line that names the image or board.
   */
  List<Board> build(Supplier<List<Board>> build) {
    List<Board> boards;
    try {
      boards = build.get();
    } catch (UsageException e) {
      String key = e.getCause() instanceof ImageException ? "image" : "board";
      throw root.find(key).orElse(root).error(Text.cause(e));
    }
    if (!SimulatedBoard.unwrap(boards.get(0)).hasFirmware()) {
      boards.forEach(Board::close);
      throw root.error("there is no firmware to run: name an 'image'");
    }
    return boards;
  }

  /** Runs the steps. Returns the report of the first failure, or an empty string. */
  String play(List<Board> boards, TextChecks texts) {
    root.find("forbid")
        .ifPresent(node -> boards.forEach(board -> texts.forbid(node.where(), board, forbidden)));
    root.find("line")
        .ifPresent(
            line -> SerialLines.set(SimulatedBoard.unwrap(boards.get(0)).connectors(), line));
    try (Network network = connect(boards)) {
      for (Step step : steps) {
        Board board = step.boardAmong(boards);
        Duration within = step.within().orElse(timeout);
        board.setTimeout(within);
        try {
          step.action().accept(new StepContext(board, userNetwork ? network : null, within, texts));
        } catch (ExpectationError | FrsimException e) {
          return texts
              .violation()
              .orElseGet(() -> step + "\n" + e.getMessage() + "\n" + board.report());
        }
        Optional<String> violation = texts.violation();
        if (violation.isPresent()) {
          return violation.get();
        }
      }
      Board first = boards.get(0);
      first.setTimeout(timeout);
      try {
        texts.awaitRequired(first);
      } catch (ExpectationError e) {
        return texts.violation().orElseGet(() -> e.getMessage() + "\n" + first.report());
      }
      return texts.violation().orElse("");
    }
  }

  /** The network never reaches the host, so a scenario does the same on every run. */
  private @Nullable Network connect(List<Board> boards) {
    Optional<Node> faults = root.find("faults");
    if (!userNetwork && boards.size() == 1 && faults.isEmpty()) {
      return null;
    }
    Network network =
        StepValues.at(root, () -> Network.connect(userNetwork ? "user" : "none", boards));
    faults.ifPresent(
        node ->
            boards.forEach(
                board ->
                    StepValues.at(
                        node,
                        () -> {
                          network.setFaults(board, node.text());
                          return board;
                        })));
    return network;
  }

  private static boolean isFile(String board) {
    return board.contains(".") || board.contains("/");
  }

  private List<Node> oneOrMore(String key) {
    return root.find(key)
        .map(node -> node.isList() ? node.list() : List.of(node))
        .orElse(List.of());
  }
}
