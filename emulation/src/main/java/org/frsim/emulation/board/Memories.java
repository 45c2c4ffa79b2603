package org.frsim.emulation.board;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipSelectPart;
import org.frsim.devices.flash.FlashChip;
import org.frsim.devices.flash.NorFlash;
import org.frsim.devices.memory.Attachment;
import org.frsim.emulation.yaml.Node;

/** Builds a board file's {@code memories}. */
final class Memories {
  private enum Type {
    ROM,
    RAM,
    SDRAM,
    FLASH
  }

  private static final int SMALLEST = 1 << Bus.PAGE_BITS;
  private static final int LARGEST = 128 << 20;
  private static final int LARGEST_TOTAL = 272 << 20;

  private final BoardLayout layout;
  private long total;

  private Memories(BoardLayout layout) {
    this.layout = layout;
  }

  static void build(BoardLayout layout, Node board) {
    Memories memories = new Memories(layout);
    for (Node.Entry entry : Values.named(board, "memories")) {
      memories.add(layout.claimName(entry), entry.value());
    }
  }

  private void add(String name, Node node) {
    node.allowKeys(
        "type",
        "size",
        "chip-select",
        "address",
        "width",
        "image",
        "raw",
        "executable",
        "sectors",
        "banks",
        "maker-id",
        "device-id",
        "file");
    Type type = node.get("type").choice(Type.class);
    boolean selected = node.find("chip-select").isPresent();
    for (String key : List.of("sectors", "banks", "maker-id", "device-id", "file")) {
      onlyIf(type == Type.FLASH, node, key, "flash");
    }

    onlyIf(type == Type.RAM && !selected, node, "executable", "RAM without a chip-select");
    onlyIf(selected || type == Type.FLASH, node, "width", "flash, or a memory with a chip-select");
    Node sizeNode = node.get("size");
    int size =
        selected
            ? Values.powerOfTwoSize(sizeNode, SMALLEST, LARGEST)
            : Values.size(sizeNode, SMALLEST, LARGEST);
    total += size;
    if (total > LARGEST_TOTAL) {
      throw sizeNode.error("the board's memories are over the limit of 272 MiB together");
    }
    Memory memory =
        selected || type == Type.SDRAM
            ? addSelected(name, node, type, size)
            : addFixed(name, node, type, size);
    node.find("raw")
        .ifPresent(raw -> layout.rawLoads.add(() -> memory.writeBytes(0, Values.bytes(raw, size))));
    node.find("image")
        .ifPresent(
            image -> layout.images.add(new BoardSpec.Image(image.path(), name, image.where())));
  }

  private Memory addFixed(String name, Node node, Type type, int size) {
    Node addressNode = node.get("address");
    int address = Values.address(addressNode);
    if ((address | size) % SMALLEST != 0) {
      throw addressNode.error("the address and the size must be multiples of 1 KiB");
    }
    if (type == Type.FLASH) {
      NorFlash flash = flash(name, node, size, node.find("width").map(Values::width).orElse(2));
      layout.checkFree(addressNode, flash.window(address, size));
      layout.backplane.addressMap().addFixed(address, size, flash);
      layout.loadMap.add(address, flash.memory());
      return flash.memory();
    }
    Memory memory = layout.machine.bus().newMemory(name, size);
    Window window = plain(type, memory).window(address, size);
    boolean executable = node.find("executable").map(Node::bool).orElse(true);
    layout.place(
        addressNode,
        executable ? window : window.withFetchesTo(new DataRam(memory, layout.machine.rules())));
    layout.loadMap.add(address, memory);
    return memory;
  }

  private Memory addSelected(String name, Node node, Type type, int size) {
    Node pin = node.get("chip-select");
    int width = node.find("width").map(Values::width).orElse(type == Type.FLASH ? 2 : 0);
    ChipSelectPart part =
        type == Type.FLASH
            ? flash(name, node, size, width)
            : plain(type, layout.machine.bus().newMemory(name, size));
    Memory memory = Objects.requireNonNull(part.window(0, size).memory());
    Attachment.Kind kind = type == Type.SDRAM ? Attachment.Kind.SDRAM : Attachment.Kind.STATIC;
    int area = layout.attach(name, pin, new Attachment(kind, size, width, part));
    warnOfMissingPins(name, node, type, size, width);
    Optional<Node> address = node.find("address");
    if (address.isPresent() && (Values.address(address.get()) & (size - 1)) != 0) {
      throw address.get().expected("a multiple of the memory's size");
    }
    if (address.isPresent() && area >= 0) {
      layout.loadMap.add(Values.address(address.get()), memory);
    }
    if (area == 0) {
      layout.loadMap.add(BoardLayout.addressAtReset(memory), memory);
    } else if (node.find("image").isPresent() && (address.isEmpty() || area < 0)) {
      String why =
          area < 0
              ? "cannot be reached with 'boot: external'"
              : "needs the 'address' that the image is linked for";
      throw node.get("image").error("'" + name + "' " + why);
    }
    return memory;
  }

  /** The memory works all the same, as released board files may have one. */
  private void warnOfMissingPins(String name, Node node, Type type, int size, int width) {
    ChipDescription.BusPins pins = layout.backplane.chip().buses().pins();
    if (pins == null || node.get("chip-select").number(0, 7) < pins.firstChipSelect()) {
      return;
    }
    if (width * Byte.SIZE > pins.dataBits()) {
      layout.warn(
          node.get("width"),
          "'"
              + name
              + "' is "
              + width * Byte.SIZE
              + " bits wide, but the chip has only "
              + pins.dataBits()
              + " data pins");
    }
    // SDRAM takes its address in two parts, so the pins reach more of it than a board can have.
    int reach = 1 << pins.addressBits();
    if (type != Type.SDRAM && size > reach) {
      layout.warn(
          node.get("size"),
          "'"
              + name
              + "' has "
              + Values.describeSize(size)
              + ", but the chip's "
              + pins.addressBits()
              + " address pins reach only "
              + Values.describeSize(reach));
    }
  }

  private NorFlash flash(String name, Node node, int size, int width) {
    FlashChip chip = FlashSettings.read(node, size, width * Byte.SIZE);
    NorFlash flash = new NorFlash(layout.machine, name, chip);
    layout.backWithFile(node, flash.cells());
    return flash;
  }

  private static ChipSelectPart plain(Type type, Memory memory) {
    return (start, size) ->
        type == Type.ROM ? Window.rom(start, size, memory) : Window.ram(start, size, memory);
  }

  private static void onlyIf(boolean suits, Node node, String key, String what) {
    if (!suits && node.find(key).isPresent()) {
      throw node.get(key).error("'" + key + "' is only for " + what);
    }
  }
}
