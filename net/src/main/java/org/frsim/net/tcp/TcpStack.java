package org.frsim.net.tcp;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.frsim.net.LruMap;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;

/** All the TCP connections of a user network. */
public final class TcpStack {
  public static final int MAX_CONNECTIONS = 256;

  private static final int FIRST_PORT = 49152;
  private static final int PORTS = 65536 - FIRST_PORT;

  /** Decides on a connection that the board opens. It must accept or abort it, now or later. */
  public interface Acceptor {
    void offered(Flow fromBoard, TcpConnection connection);
  }

  private final NetScheduler scheduler;
  private final Consumer<Ipv4> output;
  private final Acceptor acceptor;
  private final Map<Flow, TcpConnection> connections = new HashMap<>();

  /** The TIME-WAIT state: the ACK to send again if the board retransmits its FIN. */
  private final LruMap<Flow, Tcp> lastAcks = new LruMap<>(1024);

  private final ConnectQueue connectQueue = new ConnectQueue();
  private int portsUsed;
  private int opened;

  public TcpStack(NetScheduler scheduler, Consumer<Ipv4> output, Acceptor acceptor) {
    this.scheduler = scheduler;
    this.output = output;
    this.acceptor = acceptor;
  }

  public boolean isFull() {
    return connections.size() >= MAX_CONNECTIONS;
  }

  /** Opens a connection to a board, from the next free port. */
  public TcpConnection connect(int source, int destination, int port) {
    Flow flow;
    do {
      flow = new Flow(source, FIRST_PORT + portsUsed, destination, port);
      portsUsed = (portsUsed + 1) % PORTS;
    } while (connections.containsKey(flow));
    TcpConnection connection = add(flow);
    connection.enqueue();
    return connection;
  }

  public void receive(Tcp segment) {
    Flow flow = segment.flow().reversed();
    TcpConnection connection = connections.get(flow);
    Tcp lastAck = lastAcks.get(flow);
    if (connection != null) {
      connection.receive(segment);
    } else if ((segment.flags() & (Tcp.SYN | Tcp.ACK | Tcp.RST)) == Tcp.SYN && !isFull()) {
      TcpConnection offered = add(flow);
      offered.synchronize(segment);
      acceptor.offered(segment.flow(), offered);
    } else if (lastAck == null || segment.has(Tcp.SYN)) {
      refuse(segment);
    } else if (segment.length() > 0 && !segment.has(Tcp.RST)) {
      send(lastAck);
    }
  }

  ConnectQueue connectQueue() {
    return connectQueue;
  }

  void send(Tcp segment) {
    output.accept(segment.toPacket());
  }

  void refuse(Tcp segment) {
    if (!segment.has(Tcp.RST)) {
      send(segment.refusal());
    }
  }

  void remember(Tcp lastAck) {
    lastAcks.put(lastAck.flow(), lastAck);
  }

  void forget(Flow flow) {
    connections.remove(flow);
  }

  private TcpConnection add(Flow flow) {
    // The initial sequence number uses RFC 9293's 4 microsecond clock, in board time so runs
    // repeat.
    int synSeq = (int) (scheduler.now() / 4000) + ++opened * 64_000;
    TcpConnection connection = new TcpConnection(this, scheduler, flow, synSeq);
    lastAcks.remove(flow);
    connections.put(flow, connection);
    return connection;
  }
}
