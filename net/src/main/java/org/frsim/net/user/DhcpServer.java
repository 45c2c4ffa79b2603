package org.frsim.net.user;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import org.frsim.net.Ethernet;
import org.frsim.net.LruMap;
import org.frsim.net.NetLog;
import org.frsim.net.packet.Dhcp;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;

/**
 * Hands out addresses from 10.0.2.15 up, in the order of the requests. There is only one lease for
 * each board, so a lone board keeps its address, and its forwards, when new firmware changes its
 * MAC address.
 */
final class DhcpServer {
  private static final int LEASE_SECONDS = 86_400;

  private final ArpTable arp;
  private final LruMap<Long, Integer> leases = new LruMap<>(Subnet.MAX_BOARDS);
  private final IntSupplier boards;

  private final NetLog log;
  private final String bootFile;

  /** Addresses that a board found to be in use. They are not offered again (RFC 2131, 4.3.3). */
  private final Set<Integer> declined = new TreeSet<>();

  DhcpServer(ArpTable arp, NetLog log, IntSupplier boards, String bootFile) {
    this.log = log;
    this.bootFile = bootFile;
    this.arp = arp;
    this.boards = boards;
  }

  void receive(Dhcp message) {
    switch (message.type()) {
      case Dhcp.BOOTP -> reply(message, Dhcp.BOOTP, addressFor(message));
      case Dhcp.DISCOVER -> reply(message, Dhcp.OFFER, addressFor(message));
      case Dhcp.REQUEST -> request(message);
      case Dhcp.DECLINE -> decline(message);
      case Dhcp.INFORM -> reply(message, Dhcp.ACK, 0);
      default -> {}
    }
  }

  void save(ByteBuffer state) {
    state.putInt(leases.values().size());
    leases.forEach((mac, address) -> state.putLong(mac).putInt(address));
  }

  void restore(ByteBuffer state) {
    leases.values().clear();
    for (int left = state.getInt(); left > 0; left--) {
      long mac = state.getLong();
      int address = state.getInt();
      if (Subnet.isBoard(address)) {
        leases.put(mac, address);
      }
    }
  }

  private void request(Dhcp message) {
    if (message.serverIp() != 0 && message.serverIp() != Subnet.GATEWAY) {
      return;
    }
    int address = addressFor(message);
    int wanted = message.requestedIp() != 0 ? message.requestedIp() : message.clientIp();
    if (wanted == address || wanted == 0) {
      reply(message, Dhcp.ACK, address);
    } else {
      reply(message, Dhcp.NAK, 0);
    }
  }

  private void decline(Dhcp message) {
    Integer address = leases.get(message.clientMac());
    boolean toUs = message.serverIp() == 0 || message.serverIp() == Subnet.GATEWAY;
    if (toUs && address != null && address == message.requestedIp()) {
      leases.remove(message.clientMac());
      if (declined.isEmpty()) {
        log.notice(
            "a board declined "
                + Ipv4.format(address)
                + " as already in use; DHCP will offer it another address");
      }
      declined.add(address);
    }
  }

  /**
   * The lowest address that is not leased. Declined ones are used again only if no other is left.
   */
  private int freeAddress() {
    for (int address = Subnet.FIRST_BOARD;
        address < Subnet.FIRST_BOARD + Subnet.MAX_BOARDS;
        address++) {
      if (!declined.contains(address) && !leases.values().contains(address)) {
        return address;
      }
    }
    declined.clear();
    return freeAddress();
  }

  private int addressFor(Dhcp message) {
    Integer address = leases.get(message.clientMac());
    if (address == null) {
      int used = leases.values().size();
      boolean spare = used < Math.max(1, Math.min(boards.getAsInt(), Subnet.MAX_BOARDS));
      address = spare ? freeAddress() : leases.values().iterator().next();
      leases.values().remove(address);
      leases.put(message.clientMac(), address);
    }
    return address;
  }

  private void reply(Dhcp request, int type, int address) {
    SortedMap<Integer, Integer> options = new TreeMap<>();
    options.put(Dhcp.SERVER_OPTION, Subnet.GATEWAY);
    if (type != Dhcp.NAK) {
      options.put(Dhcp.MASK_OPTION, Subnet.MASK);
      options.put(Dhcp.ROUTER_OPTION, Subnet.GATEWAY);
      options.put(Dhcp.DNS_OPTION, Subnet.DNS);
    }
    if (address != 0) {
      options.put(Dhcp.LEASE_OPTION, LEASE_SECONDS);
    }

    // As in QEMU, a client with no address yet is answered by broadcast, which every stack accepts.

    boolean unicast = type != Dhcp.NAK && request.clientIp() != 0;
    Flow flow =
        new Flow(
            Subnet.GATEWAY,
            Dhcp.SERVER_PORT,
            unicast ? request.clientIp() : Ipv4.BROADCAST,
            Dhcp.CLIENT_PORT);
    arp.sendTo(
        unicast ? request.clientMac() : Ethernet.BROADCAST,
        new Udp(
                flow,
                type == Dhcp.NAK
                    ? request.reply(type, 0, 0, "", options)
                    : request.reply(type, address, Subnet.GATEWAY, bootFile, options))
            .toPacket());
    if (type != Dhcp.OFFER) {
      arp.leased(address, request.clientMac());
    }
  }
}
