package org.frsim.emulation.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.Yaml;
import org.frsim.emulation.yaml.YamlException;
import org.frsim.support.Spelling;

/**
 * Finds board files and merges them with the files that they extend. Every failure is a {@link
 * BoardException}.
 */
public final class BoardFiles {
  public static final List<String> BUILT_IN =
      List.of(
          "mb91403",
          "mb91403-expanded",
          "mb91403-flash",
          "fr71",
          "mb91302-sk",
          "mb91f467d",
          "mb91f465x");

  /** The board for firmware that does not show which chip it is for. */
  public static final String DEFAULT = "mb91403";

  static final int VERSION = 1;
  static final int MAX_BOARDS = 64;
  static final int MAX_EXTENDS = 8;

  private BoardFiles() {}

  /** The boards of a file, or a built-in board by its name. */
  public static List<BoardSpec> openAll(String nameOrPath) {
    try {
      if (BUILT_IN.contains(nameOrPath)) {
        return boardsOf(builtIn(nameOrPath), nameOrPath);
      }
      Path file = Path.of(nameOrPath);
      if (!Files.exists(file) && looksLikeName(nameOrPath)) {
        List<String> names = new ArrayList<>(BUILT_IN);
        names.add("hosted");
        throw new BoardException(Spelling.unknown("board", nameOrPath, names));
      }
      List<BoardSpec> boards = boardsOf(Yaml.read(file), nameOf(file));
      PartFile.refuseSharing(boards);
      return boards;
    } catch (InvalidPathException e) {
      throw new BoardException(Spelling.quoted(nameOrPath) + " is not a file name");
    } catch (YamlException e) {
      throw new BoardException(e);
    }
  }

  /** The first, or only, board of {@link #openAll}. */
  public static BoardSpec open(String nameOrPath) {
    return openAll(nameOrPath).get(0);
  }

  /**
   * Reads {@link BoardSpec#portableText}. The text is untrusted, so the board that it gives opens
   * no host file and loads no class.
   */
  public static List<BoardSpec> allFromSnapshot(String text) {
    try {
      List<BoardSpec> specs =
          boardsOf(Yaml.parse("the saved board", text.getBytes(UTF_8)), "board");
      for (BoardSpec spec : specs) {
        if (Values.named(spec.node(), "devices").stream()
            .anyMatch(entry -> Plugins.isPlugin(entry.value()))) {
          throw new BoardException(
              "the saved board has plug-in devices, which only a board file may load; name that file with --board");
        }
      }
      return specs;
    } catch (YamlException e) {
      throw new BoardException(e);
    }
  }

  /** The first, or only, board of {@link #allFromSnapshot}. */
  public static BoardSpec fromSnapshot(String text) {
    return allFromSnapshot(text).get(0);
  }

  /**
   * The board that a file with this text would give if it extended the base. The text names no
   * file.
   */
  public static BoardSpec extend(BoardSpec base, String changes) {
    try {
      Node node =
          merged(base.node(), Yaml.parse("the changes to the board", changes.getBytes(UTF_8)));
      return new BoardSpec(base.name(), node, List.of(), "[]");
    } catch (YamlException e) {
      throw new BoardException(e);
    }
  }

  private static List<BoardSpec> boardsOf(Node written, String name) {
    Node file = resolved(written, 0);
    if (file.find("boards").isEmpty()) {
      return List.of(new BoardSpec(name, file, List.of(), "[]"));
    }
    file.allowKeys("boards", "wires");
    Map<String, Node> boards = new LinkedHashMap<>();
    for (Node.Entry entry : Values.named(file, "boards")) {
      if (boards.size() == MAX_BOARDS) {
        throw entry.key().error("the file is over the limit of " + MAX_BOARDS + " boards");
      }
      boards.put(entry.name(), resolved(entry.value(), 0));
    }
    if (boards.isEmpty()) {
      throw file.get("boards").expected("at least one board");
    }
    List<BoardWire> wires = BoardWire.read(file, boards);
    List<BoardSpec> specs = new ArrayList<>();
    boards.forEach(
        (own, board) ->
            specs.add(
                new BoardSpec(
                    own,
                    board,
                    wires.stream().filter(wire -> wire.fromBoard().equals(own)).toList(),
                    file.find("wires").map(Node::toString).orElse("[]"))));
    return specs;
  }

  /**
   * The node merged over the board that it extends, without {@code version} and {@code extends}.
   */
  private static Node resolved(Node node, int depth) {
    Optional<Node> version = node.find("version");
    if (version.isPresent() && version.get().number(1, Integer.MAX_VALUE) != VERSION) {
      throw version.get().error("this frsim reads only version " + VERSION + " of board files");
    }
    List<String> keys = new ArrayList<>(List.of("version", "extends", "boards", "wires"));
    keys.addAll(BoardSpec.KEYS);
    Node own =
        node.allowKeys(keys)
            .withEntries(
                node.entries().stream()
                    .filter(entry -> !List.of("version", "extends").contains(entry.name()))
                    .toList());
    Optional<Node> base = node.find("extends");
    if (base.isPresent() && depth == MAX_EXTENDS) {
      throw base.get()
          .error(
              "'extends' goes round in a circle, or over the limit of " + MAX_EXTENDS + " files");
    }
    if (base.isEmpty()) {
      return own;
    }
    Node inherited = resolved(baseNamedBy(base.get()), depth + 1);
    return withoutRemovedParts(inherited, merged(inherited, own));
  }

  /**
   * Drops each {@code name: ~} that has removed a part of the base. One that stays either removes a
   * block of the chip or names nothing.
   */
  private static Node withoutRemovedParts(Node base, Node board) {
    List<Node.Entry> sections = new ArrayList<>();
    for (Node.Entry section : board.entries()) {
      Node parts = section.value();
      Node before = base.find(section.name()).orElse(null);
      if (before != null
          && before.isMap()
          && parts.isMap()
          && BoardSpec.SECTIONS.contains(section.name())) {
        List<Node.Entry> kept = new ArrayList<>();
        for (Node.Entry part : parts.entries()) {
          if (!part.value().isNull()
              || before.find(part.name()).isEmpty()
              || isBlock(board, section, part)) {
            kept.add(part);
          }
        }
        parts = parts.withEntries(kept);
      }
      sections.add(new Node.Entry(section.key(), parts));
    }
    return board.withEntries(sections);
  }

  /**
   * Whether the entry names a block of the board's chip, or may once a later file gives the chip.
   */
  static boolean isBlock(Node board, Node.Entry section, Node.Entry part) {
    return section.name().equals("devices")
        && (board.find("chip").isEmpty()
            || BoardSpec.unchangedChipOf(board).block(part.name()) != null);
  }

  private static Node baseNamedBy(Node name) {
    String lower = name.text().toLowerCase(Locale.ROOT);
    if (BUILT_IN.contains(lower)) {
      return builtIn(lower);
    }
    if (!Files.exists(name.path())) {
      throw name.error(
          looksLikeName(name.text())
              ? Spelling.unknown("board", name.text(), BUILT_IN)
              : "no such file: " + Spelling.quoted(name.text()));
    }
    return Yaml.read(name.path());
  }

  /** Maps merge key by key. Anything else replaces, as does a part of another type. */
  private static Node merged(Node base, Node over) {
    if (!base.isMap() || !over.isMap() || changesType(base, over)) {
      return over;
    }
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    base.entries().forEach(entry -> entries.put(entry.name(), entry));
    for (Node.Entry entry : over.entries()) {
      entries.merge(
          entry.name(),
          entry,
          (old, own) -> new Node.Entry(own.key(), merged(old.value(), own.value())));
    }
    return over.withEntries(List.copyOf(entries.values()));
  }

  private static boolean changesType(Node base, Node over) {
    String before = base.find("type").map(Node::toString).orElse("");
    return !before.isEmpty()
        && !over.find("type").map(Node::toString).orElse(before).equalsIgnoreCase(before);
  }

  private static Node builtIn(String name) {
    try (InputStream in = BoardFiles.class.getResourceAsStream(name + ".yaml")) {
      return Yaml.parse("built-in board " + name, Objects.requireNonNull(in).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean looksLikeName(String text) {
    return text.matches("[\\w-]*");
  }

  private static String nameOf(Path file) {
    String stem =
        String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.[^.]*$", "");
    return Values.NAME.matcher(stem).matches() ? stem : "board";
  }
}
