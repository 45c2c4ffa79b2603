package org.frsim.core.port;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Where a device's messages leave the board: sent bytes, frames, pin levels. */
public final class OutputPort {
  private final Ports ports;
  private final String name;
  private final List<Consumer<byte[]>> sinks = new CopyOnWriteArrayList<>();
  private final List<Consumer<byte[]>> links = new CopyOnWriteArrayList<>();

  OutputPort(Ports ports, String name) {
    this.ports = ports;
    this.name = name;
  }

  public String name() {
    return name;
  }

  /** Sinks run on the board's thread, at the board time of the message, and must not change it. */
  public void connect(Consumer<byte[]> sink) {
    sinks.add(sink);
  }

  /** Connects a link to another board. It is never muted, since it goes back in time with them. */
  public void connectLink(Consumer<byte[]> link) {
    links.add(link);
  }

  public void disconnect(Consumer<byte[]> sink) {
    sinks.remove(sink);
    links.remove(sink);
  }

  /** For the device, which must leave the array alone afterwards. */
  public void send(byte[] message) {
    for (int i = 0; i < links.size(); i++) {
      links.get(i).accept(message);
    }
    if (!ports.isMuted()) {
      for (Consumer<byte[]> sink : sinks) {
        sink.accept(message);
      }
    }
  }
}
