package org.frsim.net.user;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.function.Supplier;
import org.frsim.net.Ethernet;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.HostSockets;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;

/**
 * A host UDP socket. Its datagrams are read at the speed of the board's cable, and wait in the
 * host's buffer until then.
 */
final class UdpSocket {
  /** What the socket reports, on the network's thread. */
  interface Listener {
    /** The data is valid only during the call. */
    void received(InetSocketAddress sender, ByteBuffer data);

    /** The host got an ICMP "port unreachable" for a datagram that this socket sent. */
    default void refused() {}
  }

  /** What all the UDP sockets of a network share. */
  record Context(
      NetScheduler scheduler, NetLog log, Supplier<HostSockets> sockets, ByteBuffer buffer) {}

  private static final int HEADERS = Ethernet.HEADER + Ipv4.HEADER + Udp.HEADER;

  private final Context context;
  private final DatagramChannel channel;
  private final HostSockets.Handle handle;
  private final NetScheduler.Timer cableBusy;
  private final Listener listener;

  UdpSocket(Context context, DatagramChannel channel, Listener listener) throws IOException {
    this.context = context;
    this.channel = channel;
    this.listener = listener;
    cableBusy = context.scheduler.newTimer(this::read);
    handle = context.sockets.get().register(channel, this::read);
    handle.want(SelectionKey.OP_READ);
  }

  DatagramChannel channel() {
    return channel;
  }

  void send(ByteBuffer data, InetSocketAddress target) throws IOException {
    int sent;
    try {
      sent = channel.send(data.duplicate(), target);
    } catch (PortUnreachableException earlierDatagram) {
      listener.refused();
      sent = channel.send(data.duplicate(), target);
    }
    if (sent < data.limit()) {
      context.log.dropped("the host's UDP buffer is full");
    }
  }

  void close() {
    handle.close();
  }

  private void read() {
    ByteBuffer buffer = context.buffer.clear();
    InetSocketAddress sender = null;
    try {
      sender = channel.isOpen() ? (InetSocketAddress) channel.receive(buffer) : null;
    } catch (PortUnreachableException e) {
      listener.refused();
    } catch (IOException e) {
      context.log.dropped("the host could not deliver a datagram");
    }
    handle.want(sender == null ? SelectionKey.OP_READ : 0);
    if (sender != null) {
      int length = buffer.flip().limit();
      listener.received(sender, buffer);
      cableBusy.after(Ethernet.wireNanos(HEADERS + length));
    }
  }
}
