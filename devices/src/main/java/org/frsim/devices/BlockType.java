package org.frsim.devices;

/**
 * A model of one kind of on-chip block, such as a UART.
 *
 * @param name what a board file's {@code type} key calls it
 * @param span the bytes from its first register to the end of its last
 * @param repeatable whether a chip can have more than one
 */
public record BlockType(String name, int span, boolean repeatable, Role role, Model model) {
  /** What a board file's {@code wires} can join it to. */
  public enum Role {
    INTERNAL,
    /** It has the ports {@code NAME.tx} and {@code NAME.rx}, and a serial connector. */
    SERIAL_PORT,
    /** It owns the chip's pins, with the ports {@code NAME.out} and {@code NAME.in}. */
    PINS
  }

  /** Builds a block in its place. Later blocks can {@linkplain Backplane#find find} the result. */
  @FunctionalInterface
  public interface Model {
    Object build(Backplane backplane, Block block);
  }

  /** A type of which a chip can have any number. */
  public static BlockType repeatable(String name, int span, Model model) {
    return new BlockType(name, span, true, Role.INTERNAL, model);
  }

  /** A type of which a chip has at most one. */
  public static BlockType single(String name, int span, Model model) {
    return new BlockType(name, span, false, Role.INTERNAL, model);
  }

  public BlockType as(Role newRole) {
    return new BlockType(name, span, repeatable, newRole, model);
  }

  /** A block of this type with its first register at the address. */
  public Block at(int address, String blockName) {
    return new Block(this, blockName, address);
  }
}
