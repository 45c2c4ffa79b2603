package org.frsim.net.packet;

import java.nio.ByteBuffer;
import org.frsim.net.Ethernet;

/** An ARP request or reply for IPv4 on Ethernet (RFC 826). */
public record Arp(boolean isRequest, long senderMac, int senderIp, long targetMac, int targetIp) {
  private static final int SIZE = 28;
  private static final int ETHERNET_AND_IPV4 = 0x0001_0800;
  private static final int ADDRESS_SIZES = 0x0604;

  public static Arp parse(ByteBuffer bytes) throws BadPacket {
    BadPacket.unless(bytes.limit() >= SIZE, "truncated ARP packet");
    int operation = bytes.getChar(6);
    BadPacket.unless(
        bytes.getInt(0) == ETHERNET_AND_IPV4
            && bytes.getChar(4) == ADDRESS_SIZES
            && (operation == 1 || operation == 2),
        "malformed ARP packet");
    return new Arp(
        operation == 1,
        Ethernet.getAddress(bytes, 8),
        bytes.getInt(14),
        Ethernet.getAddress(bytes, 18),
        bytes.getInt(24));
  }

  public Arp answer(long mac) {
    return new Arp(
        false, mac, /* senderIp= */ targetIp, /* targetMac= */ senderMac, /* targetIp= */ senderIp);
  }

  public byte[] toFrame() {
    ByteBuffer bytes = ByteBuffer.allocate(SIZE);
    bytes.putInt(ETHERNET_AND_IPV4).putShort((short) ADDRESS_SIZES);
    bytes.putShort((short) (isRequest ? 1 : 2));
    Ethernet.putAddress(bytes, senderMac);
    bytes.putInt(senderIp);
    Ethernet.putAddress(bytes, targetMac);
    bytes.putInt(targetIp).flip();
    return Ethernet.frame(
        isRequest ? Ethernet.BROADCAST : targetMac, senderMac, Ethernet.ARP, bytes);
  }
}
