package org.frsim.net;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A learning switch. It floods a frame unless it has recently seen the destination on some port.
 */
public final class Switch {
  static final int TABLE_SIZE = 4096;
  static final long AGEING = 300 * NetScheduler.SECOND;

  /** When, and on which port, a frame from an address was last seen. */
  public record Sighting(long address, int port, long time) {}

  private final NetScheduler scheduler;
  private final List<Consumer<byte[]>> ports = new ArrayList<>();
  private final LruMap<Long, Sighting> table = new LruMap<>(TABLE_SIZE);

  public Switch(NetScheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Adds a port that sends to the station, and returns the port's input for frames from it. */
  public Consumer<byte[]> addPort(Consumer<byte[]> station) {
    int port = ports.size();
    ports.add(station);
    return frame -> forward(port, frame);
  }

  public int portCount() {
    return ports.size();
  }

  /** What the switch has learned, starting with the entry that it would forget first. */
  public List<Sighting> table() {
    return List.copyOf(table.values());
  }

  public void setTable(List<Sighting> sightings) {
    table.values().clear();
    sightings.forEach(sighting -> table.put(sighting.address, sighting));
  }

  private void forward(int from, byte[] frame) {
    long source = Ethernet.source(frame);
    if (!Ethernet.isGroup(source)) {
      table.put(source, new Sighting(source, from, scheduler.now()));
    }
    Sighting seen = table.get(Ethernet.destination(frame));
    if (seen == null || scheduler.now() - seen.time > AGEING) {
      for (int port = 0; port < ports.size(); port++) {
        if (port != from) {
          ports.get(port).accept(frame);
        }
      }
    } else if (seen.port != from) {
      ports.get(seen.port).accept(frame);
    }
  }
}
