package org.frsim.net.packet;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.SortedMap;
import org.frsim.net.Ethernet;

/**
 * What a server needs from a DHCP message (RFC 2131, RFC 2132).
 *
 * @param type 0 for plain BOOTP
 * @param requestedIp 0 if the option is absent, as is {@code serverIp}
 * @param clientId the client identifier option; empty if it is absent
 */
public record Dhcp(
    int type,
    int xid,
    boolean wantsBroadcast,
    int clientIp,
    long clientMac,
    int requestedIp,
    int serverIp,
    ByteBuffer clientId) {
  public static final int SERVER_PORT = 67;
  public static final int CLIENT_PORT = 68;

  public static final int BOOTP = 0;
  public static final int DISCOVER = 1;
  public static final int OFFER = 2;
  public static final int REQUEST = 3;
  public static final int DECLINE = 4;
  public static final int ACK = 5;
  public static final int NAK = 6;
  public static final int INFORM = 8;

  public static final int MASK_OPTION = 1;
  public static final int ROUTER_OPTION = 3;
  public static final int DNS_OPTION = 6;
  public static final int LEASE_OPTION = 51;
  public static final int SERVER_OPTION = 54;

  /** The {@code file} field has 128 bytes, and the name ends with a NUL. */
  public static final int MAX_BOOT_FILE_BYTES = 127;

  private static final int CLIENT_ID_OPTION = 61;
  private static final int REQUESTED_OPTION = 50;
  private static final int TYPE_OPTION = 53;
  private static final byte PAD = 0;
  private static final byte END = -1;
  private static final int COOKIE = 0x63825363;
  private static final int COOKIE_AT = 236;
  private static final int FILE_AT = 108;
  private static final int MIN_REPLY_SIZE = 300;
  private static final int MAX_REPLY_SIZE = 548;

  public static Dhcp parse(ByteBuffer bytes) throws BadPacket {
    BadPacket.unless(bytes.limit() >= COOKIE_AT + 4, "truncated DHCP message");
    BadPacket.unless(bytes.getChar(1) == 0x0106, "DHCP message not for Ethernet");
    int type = BOOTP;
    int requested = 0;
    int server = 0;
    ByteBuffer clientId = ByteBuffer.allocate(0);
    int at = bytes.getInt(COOKIE_AT) == COOKIE ? COOKIE_AT + 4 : bytes.limit();
    while (at < bytes.limit() && bytes.get(at) != END) {
      int option = bytes.get(at++);
      if (option != PAD) {
        int size = at < bytes.limit() ? bytes.get(at) & 0xFF : 0;
        BadPacket.unless(++at + size <= bytes.limit(), "truncated DHCP option");
        type = option == TYPE_OPTION && size == 1 ? bytes.get(at) & 0xFF : type;
        requested = option == REQUESTED_OPTION && size == 4 ? bytes.getInt(at) : requested;
        server = option == SERVER_OPTION && size == 4 ? bytes.getInt(at) : server;
        clientId = option == CLIENT_ID_OPTION ? bytes.slice(at, size) : clientId;
        at += size;
      }
    }
    long mac = Ethernet.getAddress(bytes, 28);
    return new Dhcp(
        type,
        bytes.getInt(4),
        bytes.get(10) < 0,
        bytes.getInt(12),
        mac,
        requested,
        server,
        clientId);
  }

  /**
   * Builds the reply to this message. It echoes the client identifier, as RFC 6842 requires.
   *
   * @param bootServer the {@code siaddr} field: where the client should fetch {@code bootFile}
   * @param options each has a value of four bytes
   */
  public ByteBuffer reply(
      int replyType,
      int yourIp,
      int bootServer,
      String bootFile,
      SortedMap<Integer, Integer> options) {
    ByteBuffer bytes = ByteBuffer.allocate(MAX_REPLY_SIZE);
    bytes.putInt(0x0201_0600).putInt(xid).putInt(wantsBroadcast ? 0x8000 : 0);
    bytes.putInt(replyType == ACK ? clientIp : 0).putInt(yourIp).putInt(bootServer).putInt(0);
    Ethernet.putAddress(bytes, clientMac);
    bytes.put(FILE_AT, bootFile.getBytes(StandardCharsets.UTF_8));
    bytes.position(COOKIE_AT).putInt(COOKIE);
    if (replyType != BOOTP) {
      bytes.put((byte) TYPE_OPTION).put((byte) 1).put((byte) replyType);
    }
    options.forEach((option, value) -> bytes.put(option.byteValue()).put((byte) 4).putInt(value));
    if (clientId.hasRemaining()) {
      bytes.put((byte) CLIENT_ID_OPTION).put((byte) clientId.limit()).put(clientId.duplicate());
    }
    bytes.put(END);
    return bytes.slice(0, Math.max(bytes.position(), MIN_REPLY_SIZE));
  }
}
