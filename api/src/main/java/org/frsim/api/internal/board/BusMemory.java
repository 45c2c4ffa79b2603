package org.frsim.api.internal.board;

import java.nio.charset.StandardCharsets;
import org.frsim.api.FrsimException;
import org.frsim.api.Memory;
import org.frsim.core.Hex;
import org.frsim.core.bus.Bus;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.support.Text;

/** Implements {@link Memory} with the bus's side-effect-free debugger accesses. */
final class BusMemory implements Memory {
  private static final int MAX_STRING_BYTES = 1 << 20;

  private final EmulatedBoard board;
  private final Bus bus;

  BusMemory(EmulatedBoard board) {
    this.board = board;
    bus = board.machine().bus();
  }

  @Override
  public int address(String symbol) {
    return symbol(symbol).address();
  }

  @Override
  public int read(String variable) {
    Symbol symbol = variable(variable);
    return read(symbol.address(), symbol.size());
  }

  @Override
  public void write(String variable, int value) {
    Symbol symbol = variable(variable);
    write(symbol.address(), symbol.size(), value);
  }

  @Override
  public int read(int address, int size) {
    return bus.peek(checked(address, size), size);
  }

  @Override
  public void write(int address, int size, int value) {
    bus.poke(checked(address, size), size, value);
  }

  @Override
  public byte[] readBytes(int address, int length) {
    if (length < 0 || length > Bus.MAX_MEMORY_BYTES) {
      throw new FrsimException("no board has a range of " + length + " bytes");
    }
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) read(address + i, 1);
    }
    return bytes;
  }

  @Override
  public void writeBytes(int address, byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      write(address + i, 1, bytes[i]);
    }
  }

  @Override
  public String readString(int address) {
    for (int length = 0; length < MAX_STRING_BYTES; length++) {
      if (read(address + length, 1) == 0) {
        return new String(readBytes(address, length), StandardCharsets.UTF_8);
      }
    }
    throw new FrsimException("the string at " + Hex.word(address) + " is longer than 1 MiB");
  }

  private Symbol symbol(String name) {
    Symbols symbols = board.program().symbols();
    return symbols
        .named(name)
        .orElseThrow(
            () ->
                new FrsimException(
                    "the firmware has no symbol "
                        + Text.quoted(name)
                        + Text.suggestion(
                            name, symbols.all().stream().map(Symbol::name).toList())));
  }

  private Symbol variable(String name) {
    Symbol symbol = symbol(name);
    if (!isWidth(symbol.size())) {
      throw new FrsimException(name + " has " + symbol.size() + " bytes, not 1, 2 or 4");
    }
    return symbol;
  }

  private int checked(int address, int size) {
    if (!isWidth(size) || (address & (size - 1)) != 0) {
      throw new FrsimException(
          size + " bytes at " + Hex.word(address) + " are not 1, 2 or 4 aligned bytes");
    }
    if (bus.windowAt(address) == null) {
      throw new FrsimException(
          "the board " + board.name() + " has no memory at " + Hex.word(address));
    }
    return address;
  }

  private static boolean isWidth(int size) {
    return size == 1 || size == 2 || size == 4;
  }
}
