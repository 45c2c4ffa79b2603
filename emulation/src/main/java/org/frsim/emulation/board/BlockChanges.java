package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.frsim.core.Hex;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.Stub;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.timer.UTimer;
import org.frsim.devices.uart.Uart;
import org.frsim.emulation.yaml.Node;
import org.jspecify.annotations.Nullable;

/**
 * Applies the entries of a board file's {@code devices} that remove, change or add a block of the
 * chip. The other entries are plug-ins, which {@link Plugins} builds.
 */
final class BlockChanges {
  private static final int MAX_STUB_BYTES = 1 << 16;
  private static final int LAST_DMA_SOURCE = 0x1F;
  private static final int FIRST_DMA_SOURCE = 0x10;

  /** The types whose requests the DMA controller can serve. */
  private static final Set<String> DMA_STARTERS =
      Set.of("uart", "reload-timer", "external-interrupts");

  /** Devices that a board may get besides its blocks and parts. */
  private static final Set<String> LATER_DEVICES = Set.of("timing", "stub", "host");

  private final ChipDescription original;
  private final Map<String, Block> blocks = new LinkedHashMap<>();

  /** The entry of each block that the file has changed or added. */
  private final Map<String, Node> changed = new LinkedHashMap<>();

  BlockChanges(ChipDescription original, Node board) {
    this.original = original;
    for (Block block : original.blocks()) {
      blocks.put(block.name(), block);
    }
    for (Node.Entry entry : board.find("devices").map(Node::entries).orElse(List.of())) {
      // A plug-in with the name of a block takes its place.
      if (entry.value().isNull() || Plugins.isPlugin(entry.value())) {
        blocks.remove(entry.name());
      }
    }
    for (Node.Entry entry : Values.named(board, "devices")) {
      if (!Plugins.isPlugin(entry.value())) {
        blocks.put(entry.name(), placed(entry));
        changed.put(entry.name(), entry.value());
      }
    }
    changed.forEach(
        (name, node) -> checkAgainstOthers(Objects.requireNonNull(blocks.get(name)), node));
  }

  /** The chip as the board has it. */
  ChipDescription chip() {
    return original.withBlocks(List.copyOf(blocks.values()));
  }

  /** Refuses blocks that lie on each other. Only their built registers show that. */
  void checkAddresses(BoardLayout layout) {
    changed.forEach(
        (name, node) -> checkReachable(layout, Objects.requireNonNull(blocks.get(name)), node));
    if (changed.isEmpty()) {
      return;
    }
    Map<Integer, Register> owners = new HashMap<>();
    Set<String> names = new HashSet<>(BoardLayout.STATE_PREFIXES);
    names.remove("timing");
    for (DeviceContext device : layout.machine.devices()) {
      if (!names.add(device.name())) {
        throw entryOf(device, device).error(BoardLayout.nameIsTaken(device.name()));
      }
      for (Register register : device.declaredRegisters()) {
        for (int i = 0; i < register.size(); i++) {
          Register earlier = owners.putIfAbsent(register.usualAddress() + i, register);
          if (earlier != null && !earlier.device().equals(device)) {
            throw entryOf(device, earlier.device())
                .error(
                    register.fullName()
                        + " and "
                        + earlier.fullName()
                        + " are both at "
                        + Hex.word(register.usualAddress() + i));
          }
        }
      }
    }
  }

  /**
   * Refuses a stub that lies on a register, and a block that lies on one of the chip's memories.
   */
  private static void checkReachable(BoardLayout layout, Block block, Node node) {
    for (Block.Range range : Stub.is(block) ? block.ranges() : List.<Block.Range>of()) {
      layout.checkNoRegisters(node, block.address() + range.offset(), range.size());
      checkNoMemory(layout, node, block.address() + range.offset(), range.size());
    }
    for (DeviceContext device : layout.machine.devices()) {
      if (device.name().equals(block.name())) {
        device
            .declaredRegisters()
            .forEach(
                register -> checkNoMemory(layout, node, register.usualAddress(), register.size()));
      }
    }
  }

  private static void checkNoMemory(BoardLayout layout, Node node, int start, int size) {
    Window memory = layout.backplane.addressMap().fixedMemoryIn(start, size);
    if (memory != null) {
      throw node.error("it overlaps the chip's memory at " + Hex.word(memory.start()));
    }
  }

  /** The entry to blame for a clash between two devices. */
  private Node entryOf(DeviceContext one, DeviceContext other) {
    Node first = changed.values().iterator().next();
    return changed.getOrDefault(one.name(), changed.getOrDefault(other.name(), first));
  }

  private Block placed(Node.Entry entry) {
    Node node = entry.value();
    boolean isNew = node.find("type").isPresent();
    Block block = isNew ? newBlock(entry) : original.block(entry.name());
    if (block == null) {
      throw entry
          .key()
          .error(
              "'class' is missing for a plug-in, or 'type' for a new block. To change a block of the chip, use its name: "
                  + Values.runs(original.blocks().stream().map(Block::name).sorted().toList()));
    }
    node.allowKeys(keysOf(block, isNew));
    if (isNew || node.find("address").isPresent()) {
      block = moved(block, node.get("address"));
    }
    if (isNew && Stub.is(block)) {
      int size = Values.size(node.get("size"), 1, MAX_STUB_BYTES);
      block = block.covering(block.address(), block.address() + size - 1);
    }
    for (Block.Range range : block.ranges()) {
      if (Integer.toUnsignedLong(block.address()) + range.offset() + range.size() > 1L << 32) {
        throw node.get("address").error("it must lie between 0 and 0xffffffff");
      }
    }
    if (!block.vectors().isEmpty() && (isNew || node.find("vectors").isPresent())) {
      block = withVectors(block, node.get("vectors"), isNew);
    }
    if (node.find("dma-sources").isPresent()) {
      block = withDmaSources(block, node.get("dma-sources"));
    } else if (isNew) {
      block = block.dmaSources();
    }
    if (node.find("clock").isPresent() || (isNew && needsClock(block))) {
      block = block.clockedBy(node.get("clock").text().toLowerCase(Locale.ROOT));
    } else if (isNew) {
      block = block.clockedBy(null);
    }
    return withLines(block, node);
  }

  /** A block of the entry's type as some chip has it, which shows what the type must be given. */
  private Block newBlock(Node.Entry entry) {
    Map<String, Block> examples = new TreeMap<>();
    examples.put(Stub.TYPE.name(), Stub.TYPE.at(0, "stub"));
    List<Block> candidates = new ArrayList<>(original.blocks());
    Chips.NAMES.forEach(chip -> candidates.addAll(Chips.named(chip).blocks()));
    candidates.forEach(block -> examples.putIfAbsent(block.type().name(), block));
    Block example =
        Objects.requireNonNull(examples.get(entry.value().get("type").oneOf(examples.keySet())));
    if (!example.type().repeatable() && !example.name().equals(entry.name())) {
      throw entry
          .key()
          .error(
              "a chip has only one '"
                  + example.type().name()
                  + "', and its name is '"
                  + example.name()
                  + "'");
    }
    if (LATER_DEVICES.contains(entry.name())) {
      throw entry.key().error(BoardLayout.nameIsTaken(entry.name()));
    }
    return example.renamed(entry.name());
  }

  /** Only the keys that the block makes use of. */
  private static List<String> keysOf(Block block, boolean isNew) {
    List<String> keys = new ArrayList<>(List.of("type", "address"));
    if (isNew && Stub.is(block)) {
      keys.add("size");
    }
    if (!block.vectors().isEmpty() && !Stub.is(block)) {
      keys.add("vectors");
    }
    if (DMA_STARTERS.contains(block.type().name())) {
      keys.add("dma-sources");
    }
    if (needsClock(block) || block.type().name().equals(UTimer.TYPE.name())) {
      keys.add("clock");
    }
    if (block.externalInterrupt() != Block.NONE) {
      keys.add("interrupt");
    }
    if (block.dmaChannel() != Block.NONE) {
      keys.add("dma-channel");
    }
    return keys;
  }

  private static boolean needsClock(Block block) {
    return block.type().name().equals(Uart.TYPE.name());
  }

  private static Block moved(Block block, Node address) {
    int to = Values.address(address);
    if (!Stub.is(block) && block.type().span() > 1 && (to - block.address()) % 4 != 0) {
      int rest = block.address() & 3;
      throw address.expected(
          "a multiple of 4"
              + (rest == 0 ? "" : " plus " + rest)
              + ", which keeps the registers aligned");
    }
    return block.movedTo(to);
  }

  private Block withVectors(Block block, Node list, boolean isNew) {
    List<Node> numbers = Values.oneOrMore(list);
    int count = block.vectors().size();
    if (numbers.size() != count) {
      throw list.error(
          "'"
              + block.name()
              + "' needs "
              + count
              + (count == 1 ? " vector" : " vectors")
              + ", not "
              + numbers.size());
    }
    List<Block.Vector> vectors = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number =
          (int) numbers.get(i).number(Backplane.NMI_VECTOR + 1, original.interrupts().lastVector());
      if (vectors.stream().anyMatch(earlier -> earlier.number() == number)) {
        throw list.error("vector " + number + " is in the list twice");
      }
      String newName = block.name() + (count == 1 ? "" : " " + i);
      vectors.add(new Block.Vector(number, isNew ? newName : block.vectors().get(i).name()));
    }
    return block.withVectors(vectors);
  }

  private static Block withDmaSources(Block block, Node list) {
    List<Integer> codes =
        Values.oneOrMore(list).stream()
            .map(code -> (int) code.number(FIRST_DMA_SOURCE, LAST_DMA_SOURCE))
            .toList();
    if (codes.size() > block.vectors().size() || Set.copyOf(codes).size() < codes.size()) {
      throw list.error("give at most one code for each vector, and no code twice");
    }
    return block.dmaSources(codes.toArray(Integer[]::new));
  }

  private Block withLines(Block block, Node node) {
    ChipDescription.Interrupts lines = original.interrupts();
    Block wired = block;
    if (node.find("interrupt").isPresent()) {
      List<String> inputs =
          IntStream.range(0, lines.externalInputs()).mapToObj(n -> "int" + n).toList();
      wired = wired.externalInterrupt(inputs.indexOf(node.get("interrupt").oneOf(inputs)));
    }
    if (block.dmaChannel() != Block.NONE && lines.dmaRequestLines() == 0) {
      throw node.error("'" + block.name() + "' needs a DMA request line, and this chip has none");
    }
    if (node.find("dma-channel").isPresent()) {
      wired =
          wired.dmaChannel((int) node.get("dma-channel").number(0, lines.dmaRequestLines() - 1));
    }
    if (block.interruptPins().values().stream()
        .anyMatch(input -> input >= lines.externalInputs())) {
      throw node.error("'" + block.name() + "' has more interrupt pins than this chip has inputs");
    }
    return wired;
  }

  private void checkAgainstOthers(Block block, Node node) {
    boolean clockIsEarlier = false;
    boolean isEarlier = true;
    for (Block other : blocks.values()) {
      if (other.name().equals(block.name())) {
        isEarlier = false;
        continue;
      }
      clockIsEarlier |=
          isEarlier
              && other.name().equals(block.clock())
              && other.type().name().equals(UTimer.TYPE.name());
      String shared = sharedBy(block, other, node);
      if (shared != null) {
        throw node.error(
            "'" + block.name() + "' and '" + other.name() + "' cannot both have " + shared);
      }
    }
    if (node.find("clock").isPresent() && !clockIsEarlier) {
      throw node.get("clock")
          .expected("the name of a U-timer that comes before '" + block.name() + "'");
    }
  }

  /** What only one of the two can have, or null. A stub drives nothing, so it gives way. */
  private static @Nullable String sharedBy(Block block, Block other, Node node) {
    if (Stub.is(block) || Stub.is(other)) {
      return null;
    }
    for (Block.Vector vector : block.vectors()) {
      if (other.vectors().stream().anyMatch(taken -> taken.number() == vector.number())) {
        return "vector " + vector.number();
      }
    }
    for (int code : block.dmaSourceCodes()) {
      if (other.dmaSourceCodes().contains(code)) {
        return "DMA source 0x" + Integer.toHexString(code);
      }
    }
    if (block.dmaChannel() != Block.NONE && block.dmaChannel() == other.dmaChannel()) {
      return "DMA channel " + block.dmaChannel();
    }
    int input = block.externalInterrupt();
    if (input != Block.NONE
        && node.find("interrupt").isPresent()
        && (input == other.externalInterrupt() || other.interruptPins().containsValue(input))) {
      return "INT" + input;
    }
    boolean bothOwnPins =
        block.type().role() == BlockType.Role.PINS && other.type().role() == BlockType.Role.PINS;
    return bothOwnPins ? "the chip's pins" : null;
  }
}
