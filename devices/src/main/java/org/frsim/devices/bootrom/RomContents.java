package org.frsim.devices.bootrom;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;
import org.frsim.devices.Backplane;

/**
 * The bytes of the boot ROMs. They are our own code, as Fujitsu's is not published. They are kept
 * as resources so that building needs no FR assembler, and a test holds them to their source.
 */
final class RomContents {
  static final int SIZE = 2048;

  private RomContents() {}

  /** A ROM's bytes, starting with the words that tell it about its board. */
  static byte[] read(String resource, int... settings) {
    try (InputStream in = Objects.requireNonNull(RomContents.class.getResourceAsStream(resource))) {
      String text = new String(in.readAllBytes(), StandardCharsets.US_ASCII);
      byte[] bytes = HexFormat.of().parseHex(text.replace("\n", "").replace("\r", ""));
      ByteBuffer.wrap(bytes).asIntBuffer().put(settings);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each ROM's first word: the base clock after a reset, from which it works out baud rates. */
  static int baseClockHertz(Backplane backplane) {
    return (int) (backplane.machine().scheduler().ticksPerSecond() / backplane.crystalPeriod() / 2);
  }
}
