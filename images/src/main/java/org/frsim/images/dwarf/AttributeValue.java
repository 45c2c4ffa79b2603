package org.frsim.images.dwarf;

import org.jspecify.annotations.Nullable;

/**
 * An attribute's value.
 *
 * @param number a constant, an address, or an offset into some section
 * @param data a block's bytes, or the place where a string starts
 */
record AttributeValue(Kind kind, long number, @Nullable Cursor data) {
  /** What the value's form says of it. */
  enum Kind {
    NUMBER,
    ADDRESS,
    REFERENCE,
    BLOCK,
    STRING,
    /** A form for split or shared debug information, which is skipped. */
    OTHER
  }

  static final int FORM_IMPLICIT_CONST = 0x21;

  static AttributeValue number(long number) {
    return new AttributeValue(Kind.NUMBER, number, null);
  }

  /** Reads a value by its DW_FORM. References come out as offsets into the whole section. */
  static AttributeValue read(Cursor in, int form, int unitOffset, Sections sections) {
    return switch (form) {
      case 0x01 -> new AttributeValue(Kind.ADDRESS, in.number(4), null);
      case 0x0b, 0x0c -> number(in.u8());
      case 0x05 -> number(in.u16());
      case 0x06, 0x17 -> number(in.number(4));
      case 0x07 -> number(in.number(8));
      case 0x0d -> number(in.sleb());
      case 0x0f -> number(in.uleb());
      case 0x19 -> number(1);
      case 0x0a -> block(in.take(in.u8()));
      case 0x03 -> block(in.take(in.u16()));
      case 0x04 -> block(in.take(in.number(4)));
      case 0x09, 0x18 -> block(in.take(in.uleb()));
      case 0x1e -> block(in.take(16));
      case 0x08 -> {
        AttributeValue text = string(in.at(in.position()));
        in.skipString();
        yield text;
      }
      case 0x0e -> string(sections.open(".debug_str").at(in.number(4)));
      case 0x1f -> string(sections.open(".debug_line_str").at(in.number(4)));
      case 0x10 -> reference(in.number(4));
      case 0x11 -> reference(unitOffset + in.number(1));
      case 0x12 -> reference(unitOffset + in.number(2));
      case 0x13 -> reference(unitOffset + in.number(4));
      case 0x14 -> reference(unitOffset + in.number(8));
      case 0x15 -> reference(unitOffset + in.uleb());
      case 0x1a, 0x1b, 0x22, 0x23, 0x1f01, 0x1f02 -> other(in.uleb());
      case 0x25, 0x26, 0x27, 0x28 -> other(in.number(form - 0x24));
      case 0x29, 0x2a, 0x2b, 0x2c -> other(in.number(form - 0x28));
      case 0x1c, 0x1d, 0x1f20, 0x1f21 -> other(in.number(4));
      case 0x20, 0x24 -> other(in.number(8));
      default -> throw in.damage("unknown form 0x" + Integer.toHexString(form));
    };
  }

  /** Empty unless it is a string. */
  String text() {
    return kind == Kind.STRING && data != null ? data.peekString() : "";
  }

  /** A fresh cursor on the bytes; null unless it is a block. */
  @Nullable Cursor block() {
    return kind == Kind.BLOCK && data != null ? data.at(data.position()) : null;
  }

  private static AttributeValue block(Cursor bytes) {
    return new AttributeValue(Kind.BLOCK, 0, bytes);
  }

  private static AttributeValue string(Cursor start) {
    return new AttributeValue(Kind.STRING, 0, start);
  }

  private static AttributeValue reference(long offset) {
    return new AttributeValue(Kind.REFERENCE, offset, null);
  }

  private static AttributeValue other(long number) {
    return new AttributeValue(Kind.OTHER, number, null);
  }
}
