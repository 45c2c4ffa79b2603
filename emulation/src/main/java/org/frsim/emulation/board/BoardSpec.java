package org.frsim.emulation.board;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.chips.Chips;
import org.frsim.emulation.yaml.Node;
import org.jspecify.annotations.Nullable;

/**
 * One board of a board file, merged with the boards that it extends. {@link ChipBoard} builds it.
 */
public final class BoardSpec {
  static final List<String> KEYS =
      List.of(
          "chip",
          "crystal",
          "cpu",
          "boot",
          "entry",
          "memories",
          "images",
          "registers",
          "devices",
          "i2c",
          "leds",
          "buttons",
          "analog",
          "link",
          "line",
          "ignore-rules");

  /** The sections whose entries are named parts. */
  static final List<String> SECTIONS =
      List.of("memories", "registers", "devices", "i2c", "leds", "buttons");

  private static final Set<String> SECTIONS_WITH_FILES = Set.of("memories", "i2c", "devices");
  private static final Set<String> FILE_KEYS = Set.of("images", "image", "raw", "file", "jar");

  /**
   * An ELF, S-record or Intel HEX file that the board file names.
   *
   * @param memory the memory that must hold all of it, or null if it goes by its addresses
   * @param where the file and line that name it
   */
  public record Image(Path file, @Nullable String memory, String where) {}

  private final String name;
  private final Node node;
  private final List<BoardWire> wires;

  /** The whole file's list of wires, as YAML. */
  private final String wiresOfFile;

  BoardSpec(String name, Node node, List<BoardWire> wires, String wiresOfFile) {
    this.wiresOfFile = wiresOfFile;
    this.name = name;
    this.node = node.allowKeys(KEYS);
    this.wires = wires;
    // Refuses a list or a map now, while the error can still name the file.
    node.find("entry").ifPresent(Node::text);
  }

  public String name() {
    return name;
  }

  /** The wires that start at this board. */
  public List<BoardWire> wires() {
    return wires;
  }

  /** The address or symbol at which the CPU starts, if the file chooses one. */
  public Optional<Node> entry() {
    return node.find("entry").filter(entry -> !entry.text().isEmpty());
  }

  public List<String> memoryNames() {
    return namesIn("memories");
  }

  public List<String> i2cPartNames() {
    return namesIn("i2c");
  }

  private List<String> namesIn(String section) {
    return Values.named(node, section).stream().map(Node.Entry::name).toList();
  }

  /** What goes wrong on the board's Ethernet cable, for the network to read. */
  public Optional<Node> linkFaults() {
    return node.find("link").flatMap(link -> link.find("faults"));
  }

  /** The board alone, naming no host file, for {@link BoardFiles#allFromSnapshot}. */
  public String portableText() {
    return fileText(portableEntry(), "");
  }

  /** All the boards of one file and their wires, likewise naming no host file. */
  public static String portableText(List<BoardSpec> boards) {
    return fileText(
        boards.stream().map(BoardSpec::portableEntry).collect(Collectors.joining(", ")),
        ", wires: " + boards.get(0).wiresOfFile);
  }

  private static String fileText(String boards, String rest) {
    return "{version: " + BoardFiles.VERSION + ", boards: {" + boards + "}" + rest + "}";
  }

  private String portableEntry() {
    List<Node.Entry> sections = new ArrayList<>();
    for (Node.Entry section : withoutFiles(node).entries()) {
      Node value = section.value();
      if (SECTIONS_WITH_FILES.contains(section.name())) {
        value =
            value.withEntries(
                value.entries().stream()
                    .map(
                        part ->
                            part.value().isNull()
                                ? part
                                : new Node.Entry(part.key(), withoutFiles(part.value())))
                    .toList());
      }
      sections.add(new Node.Entry(section.key(), value));
    }
    return "\"" + name + "\": " + node.withEntries(sections);
  }

  Node node() {
    return node;
  }

  /** The chip of a board's node, with the board's changes to its blocks. */
  static ChipDescription chipOf(Node board) {
    ChipDescription chip = unchangedChipOf(board);
    return board.find("devices").isEmpty() ? chip : new BlockChanges(chip, board).chip();
  }

  static ChipDescription unchangedChipOf(Node board) {
    Node chip =
        board
            .find("chip")
            .orElseThrow(
                () -> board.error("a board needs 'chip', or a base such as 'extends: mb91403'"));
    return Chips.named(chip.oneOf(Chips.NAMES));
  }

  private static Node withoutFiles(Node map) {
    return map.withEntries(
        map.entries().stream().filter(entry -> !FILE_KEYS.contains(entry.name())).toList());
  }
}
