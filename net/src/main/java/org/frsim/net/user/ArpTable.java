package org.frsim.net.user;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.frsim.net.Ethernet;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Arp;
import org.frsim.net.packet.Ipv4;
import org.jspecify.annotations.Nullable;

/** The gateway's link layer: it answers ARP, and holds packets until their board's MAC is known. */
final class ArpTable {
  private static final int MAX_HELD = 64;
  private static final int REQUESTS = 12;
  private static final long REQUEST_INTERVAL = 250 * NetScheduler.MILLISECOND;

  private final NetScheduler scheduler;
  private final NetLog log;
  private final Consumer<byte[]> network;

  // Both are keyed by board address, so the subnet limits their size.
  private final Map<Integer, Long> known = new HashMap<>();
  private final Map<Integer, Resolution> resolutions = new HashMap<>();
  private int packetsSent;

  ArpTable(NetScheduler scheduler, NetLog log, Consumer<byte[]> network) {
    this.scheduler = scheduler;
    this.log = log;
    this.network = network;
  }

  void receive(Arp arp) {
    if (arp.isRequest() && Subnet.isOurs(arp.targetIp())) {
      network.accept(arp.answer(Subnet.GATEWAY_MAC).toFrame());
    }
    learn(arp.senderIp(), arp.senderMac());
  }

  void learn(int address, long mac) {
    if (Subnet.isBoard(address) && !Ethernet.isGroup(mac)) {
      known.put(address, mac);
      Resolution resolution = resolutions.remove(address);
      if (resolution != null) {
        resolution.timer.cancel();
        resolution.held.forEach(packet -> sendTo(mac, packet));
      }
    }
  }

  /**
   * Records a DHCP lease. Queued packets wait for the next ARP retry, as the board may not be ready
   * yet.
   */
  void leased(int address, long mac) {
    if (resolutions.containsKey(address)) {
      resolutions.get(address).leaseholder = mac;
    } else {
      learn(address, mac);
    }
  }

  void send(Ipv4 packet) {
    Long mac = known.get(packet.destination());
    if (mac != null) {
      sendTo(mac, packet);
    } else {
      resolutions.computeIfAbsent(packet.destination(), Resolution::new).hold(packet);
    }
  }

  void sendTo(long mac, Ipv4 packet) {
    for (Ipv4 piece : packet.fragments(packetsSent++)) {
      network.accept(Ethernet.frame(mac, Subnet.GATEWAY_MAC, Ethernet.IPV4, piece.toBytes()));
    }
  }

  void save(ByteBuffer state) {
    state.putInt(packetsSent).putInt(known.size());
    new TreeMap<>(known).forEach((address, mac) -> state.putInt(address).putLong(mac));
  }

  void restore(ByteBuffer state) {
    packetsSent = state.getInt();
    for (int left = state.getInt(); left > 0; left--) {
      learn(state.getInt(), state.getLong());
    }
  }

  private final class Resolution {
    final Queue<Ipv4> held = new ArrayDeque<>();
    final NetScheduler.Timer timer = scheduler.newTimer(this::ask);
    final int address;
    @Nullable Long leaseholder;
    int requests;

    Resolution(int address) {
      this.address = address;
      timer.after(0);
    }

    void hold(Ipv4 packet) {
      if (held.size() == MAX_HELD) {
        dropOldest();
      }
      held.add(packet);
    }

    private void ask() {
      if (leaseholder != null && !Ethernet.isGroup(leaseholder)) {
        learn(address, leaseholder);
        return;
      }
      if (requests++ < REQUESTS) {
        network.accept(new Arp(true, Subnet.GATEWAY_MAC, Subnet.GATEWAY, 0, address).toFrame());
        timer.after(REQUEST_INTERVAL);
        return;
      }
      resolutions.remove(address);
      while (!held.isEmpty()) {
        dropOldest();
      }
    }

    private void dropOldest() {
      held.remove();
      log.dropped("no board answered ARP");
    }
  }
}
