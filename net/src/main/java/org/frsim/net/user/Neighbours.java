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
final class Neighbours {
  private static final int MAX_HELD = 64;
  private static final int REQUESTS = 12;
  private static final long REQUEST_INTERVAL = 250 * NetScheduler.MILLISECOND;

  private final NetScheduler timeline;
  private final NetLog log;
  private final Consumer<byte[]> network;

  // Keyed by board address, so the subnet bounds both.
  private final Map<Integer, Long> known = new HashMap<>();
  private final Map<Integer, Search> searches = new HashMap<>();
  private int packetsSent;

  Neighbours(NetScheduler timeline, NetLog log, Consumer<byte[]> network) {
    this.timeline = timeline;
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
      Search search = searches.remove(address);
      if (search != null) {
        search.timer.cancel();
        search.held.forEach(packet -> sendTo(mac, packet));
      }
    }
  }

  /** What already waits for the address goes a little later, as the board may not listen yet. */
  void leased(int address, long mac) {
    if (searches.containsKey(address)) {
      searches.get(address).leaseholder = mac;
    } else {
      learn(address, mac);
    }
  }

  void send(Ipv4 packet) {
    Long mac = known.get(packet.destination());
    if (mac != null) {
      sendTo(mac, packet);
    } else {
      searches.computeIfAbsent(packet.destination(), Search::new).hold(packet);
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

  private final class Search {
    final Queue<Ipv4> held = new ArrayDeque<>();
    final NetScheduler.Timer timer = timeline.newTimer(this::ask);
    final int address;
    @Nullable Long leaseholder;
    int requests;

    Search(int address) {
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
      searches.remove(address);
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
