package org.frsim.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.frsim.api.Board;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Spelling;
import org.frsim.support.Text;

/**
 * One step of a scenario: a map in which one key is the name of the kind of step, or that name
 * alone.
 */
record Step(
    Node node,
    StepType kind,
    Consumer<StepContext> action,
    Optional<Duration> within,
    Optional<Node> board) {
  static final List<String> COMMON_KEYS = List.of("within", "board");

  private static final int MAX_SHOWN = 200;
  private static final Map<String, StepType> KINDS =
      StepType.all().stream().collect(Collectors.toUnmodifiableMap(StepType::name, kind -> kind));

  static Step read(Node node) {
    if (!node.isMap()) {
      StepType kind = kindNamed(node);
      if (!RunSteps.WITHOUT_VALUE.contains(kind.name())) {
        throw node.error("the step '" + kind.name() + "' needs a value, after a colon");
      }
      return new Step(
          node, kind, kind.reader().read(node, node), Optional.empty(), Optional.empty());
    }
    if (node.entries().isEmpty()) {
      throw node.expected("a step");
    }
    Node.Entry head =
        node.entries().stream()
            .filter(entry -> KINDS.containsKey(entry.name()))
            .findFirst()
            .orElse(node.entries().get(0));
    StepType kind = kindNamed(head.key());
    if (RunSteps.WITHOUT_VALUE.contains(kind.name()) && !head.value().isNull()) {
      throw head.value().error("the step '" + kind.name() + "' takes no value");
    }
    List<String> keys = new ArrayList<>(kind.keys());
    keys.addAll(COMMON_KEYS);
    keys.add(kind.name());
    for (Node.Entry entry : node.entries()) {
      if (KINDS.containsKey(entry.name()) && !keys.contains(entry.name())) {
        throw entry
            .key()
            .error(
                "'"
                    + entry.name()
                    + "' is a step of its own, but the dash is missing: write '- "
                    + entry.name()
                    + "'");
      }
    }
    node.allowKeys(keys);
    for (Node.Entry entry : node.entries()) {
      // Otherwise "contains: #1", whose value is a comment, would check nothing.
      if (entry.value().isNull() && !RunSteps.WITHOUT_VALUE.contains(entry.name())) {
        throw entry.key().error("'" + entry.name() + "' needs a value");
      }
    }
    return new Step(
        node,
        kind,
        kind.reader().read(head.value(), node),
        node.find("within").map(StepValues::duration),
        node.find("board"));
  }

  Board boardAmong(List<Board> boards) {
    List<String> names = boards.stream().map(Board::name).toList();
    int index = board.map(name -> names.indexOf(name.text())).orElse(0);
    if (index < 0) {
      throw board.orElseThrow().error(Spelling.unknown("board", board.orElseThrow().text(), names));
    }
    return boards.get(index);
  }

  @Override
  public String toString() {
    String text =
        node.isMap()
            ? node.entries().stream()
                .map(entry -> entry.name() + ": " + shown(entry.value()))
                .collect(Collectors.joining(", "))
            : kind.name();
    return node.where()
        + ": "
        + (text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text);
  }

  private static String shown(Node value) {
    return value.isNull() || value.isList() || value.isMap() ? "" : Text.quoted(value.text());
  }

  private static StepType kindNamed(Node name) {
    StepType kind = KINDS.get(name.text().toLowerCase(Locale.ROOT));
    if (kind == null) {
      throw name.error(Spelling.unknown("step", name.text(), new TreeSet<>(KINDS.keySet())));
    }
    return kind;
  }
}
