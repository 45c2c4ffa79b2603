package org.frsim.net.capture;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/** Reads pcapng: any number of sections and interfaces, and all three kinds of packet block. */
final class PcapngReader implements CaptureReader {
  static final int SECTION = 0x0A0D0D0A;

  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int ENHANCED_PACKET = 6;
  private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
  private static final int RESOLUTION_OPTION = 9;
  private static final int FCS_OPTION = 13;
  private static final int OFFSET_OPTION = 14;
  private static final int MAX_BLOCK = 16 << 20;
  private static final int MAX_INTERFACES = 4096;
  private static final BigInteger SECOND = BigInteger.valueOf(NetScheduler.SECOND);

  private record Interface(
      int linkType, int snapLength, BigInteger unitsPerSecond, long offsetSeconds, int fcsLength) {}

  private final CaptureInput in;
  private final List<Interface> interfaces = new ArrayList<>();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private long lastNanos;

  PcapngReader(CaptureInput in) {
    this.in = in;
  }

  @Override
  public @Nullable CapturedFrame next() throws IOException {
    while (in.startRecord()) {
      ByteBuffer header = in.read(8, order);
      int type = header.getInt(0);
      if (type == SECTION) {
        order = in.peekInt() == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      }
      ByteBuffer body = readBody(header.order(order).getInt(4));
      switch (type) {
        case SECTION -> startSection(body);
        case INTERFACE -> addInterface(body);
        case ENHANCED_PACKET, OLD_PACKET -> {
          require(body.limit() >= 20, "a packet block is too short");
          return packet(interfaceAt(type == OLD_PACKET ? body.getChar(0) : body.getInt(0)), body);
        }
        case SIMPLE_PACKET -> {
          return simplePacket(interfaceAt(0), body);
        }
        default -> {}
      }
    }
    return null;
  }

  private ByteBuffer readBody(int length) throws IOException {
    require(
        length >= 12 && length % 4 == 0 && length <= MAX_BLOCK,
        "a block claims " + Integer.toUnsignedString(length) + " bytes");
    ByteBuffer body = in.read(length - 12, order);
    require(in.read(4, order).getInt() == length, "a block's two lengths differ");
    return body;
  }

  private void startSection(ByteBuffer body) throws IOException {
    require(
        body.limit() >= 16 && body.getInt(0) == BYTE_ORDER_MAGIC, "a section header is damaged");
    require(body.getChar(4) == 1, "pcapng version " + (int) body.getChar(4) + " is unknown");
    interfaces.clear();
  }

  private void addInterface(ByteBuffer body) throws IOException {
    require(body.limit() >= 8, "an interface block is too short");
    require(interfaces.size() < MAX_INTERFACES, "more than " + MAX_INTERFACES + " interfaces");
    BigInteger units = BigInteger.TEN.pow(6);
    long offset = 0;
    int fcsLength = 0;
    int at = 8;
    while (at < body.limit() && body.getChar(at) != 0) {
      int option = body.getChar(at);
      int size = body.getChar(at + 2);
      at += 4;
      require(at + size <= body.limit(), "an option runs past its block");
      if (option == RESOLUTION_OPTION && size == 1) {
        units = (body.get(at) < 0 ? BigInteger.TWO : BigInteger.TEN).pow(body.get(at) & 0x7F);
      } else if (option == FCS_OPTION && size == 1) {
        // Writers disagree on whether this is in bits or bytes, but Ethernet's FCS is always 4
        // bytes.
        fcsLength = body.get(at) == 0 ? 0 : 4;
      } else if (option == OFFSET_OPTION && size == 8) {
        offset = body.getLong(at);
      }
      at += (size + 3) & ~3;
    }
    interfaces.add(new Interface(body.getChar(0), body.getInt(4), units, offset, fcsLength));
  }

  private Interface interfaceAt(int index) throws IOException {
    require(
        index >= 0 && index < interfaces.size(),
        "a packet names an interface that was not described");
    in.requireEthernet(interfaces.get(index).linkType);
    return interfaces.get(index);
  }

  private CapturedFrame packet(Interface from, ByteBuffer body) throws IOException {
    int kept = body.getInt(12);
    require(kept >= 0 && kept <= body.limit() - 20, "a packet runs past its block");
    byte[] stamp = ByteBuffer.allocate(8).putInt(body.getInt(4)).putInt(body.getInt(8)).array();
    BigInteger nanos =
        new BigInteger(1, stamp)
            .multiply(SECOND)
            .divide(from.unitsPerSecond)
            .add(BigInteger.valueOf(from.offsetSeconds).multiply(SECOND));
    require(nanos.signum() >= 0 && nanos.bitLength() < Long.SIZE, "a time stamp is out of range");
    lastNanos = nanos.longValue();
    return CapturedFrame.of(lastNanos, body.slice(20, kept), body.getInt(16), from.fcsLength);
  }

  /** A simple packet block has no timestamp, so it gets that of the previous packet. */
  private CapturedFrame simplePacket(Interface from, ByteBuffer body) throws IOException {
    require(body.limit() >= 4 && body.getInt(0) >= 0, "a packet block is damaged");
    int length = body.getInt(0);
    int kept = from.snapLength > 0 ? Math.min(length, from.snapLength) : length;
    require(kept <= body.limit() - 4, "a packet runs past its block");
    return CapturedFrame.of(lastNanos, body.slice(4, kept), length, from.fcsLength);
  }

  private void require(boolean sound, String cause) throws IOException {
    if (!sound) {
      throw in.error(cause);
    }
  }
}
