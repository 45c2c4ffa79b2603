package org.frsim.net;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One direction of a link: it carries frames to a receiver, with the link's faults. */
public final class Wire implements Consumer<byte[]> {
  static final int MAX_IN_FLIGHT = 16_384;

  private final NetScheduler scheduler;
  private final NetLog log;
  private final int number;
  private final Consumer<byte[]> receiver;
  private final Consumer<byte[]> damaged;
  private final Set<Flight> flights = new LinkedHashSet<>();
  private Faults faults;
  private RestorableRandom random;

  /**
   * @param number wires with the same faults but different numbers fail independently
   * @param damaged takes the frames that arrive with a flipped bit, and so with a wrong FCS
   */
  public Wire(
      NetScheduler scheduler,
      NetLog log,
      Faults faults,
      int number,
      Consumer<byte[]> receiver,
      Consumer<byte[]> damaged) {
    this.scheduler = scheduler;
    this.log = log;
    this.number = number;
    this.receiver = receiver;
    this.damaged = damaged;
    setFaults(faults);
  }

  public Faults faults() {
    return faults;
  }

  /** Applies to the frames sent from now on, and starts the random sequence again. */
  public void setFaults(Faults faults) {
    this.faults = faults;
    // Nearby seeds give sequences that start alike, so the seed is scrambled first.
    long mixed = (faults.seed() * 0x9E3779B97F4A7C15L + number + 1) * 0xBF58476D1CE4E5B9L;
    random = new RestorableRandom(mixed ^ mixed >>> 31);
  }

  @Override
  public void accept(byte[] frame) {
    if (!Ethernet.admits(frame.length, log)) {
      return;
    }
    if (happens(faults.loss())) {
      log.dropped("lost on the link, as asked");
      return;
    }
    if (flights.size() >= MAX_IN_FLIGHT) {
      log.dropped("too many frames in flight on the link");
      return;
    }
    boolean intact = !happens(faults.corruption());
    byte[] arriving = intact ? frame : withFlippedBit(frame);
    // A link with random faults draws a number here even without jitter, which a seed relies on.
    boolean isRandom = faults.loss() > 0 || faults.corruption() > 0 || faults.jitterNanos() > 0;
    long jitter = isRandom ? (long) (random.nextDouble() * faults.jitterNanos()) : 0;
    addFlight(scheduler.now() + faults.delayNanos() + jitter, arriving, intact);
  }

  /** The frames that are on their way. */
  public List<Flight> flights() {
    return List.copyOf(flights);
  }

  /** Puts a frame on its way with its fate already decided, as when a saved state is restored. */
  public void addFlight(long arrival, byte[] frame, boolean intact) {
    Flight flight = new Flight(frame, intact);
    flights.add(flight);
    flight.timer.at(arrival);
  }

  public void clearFlights() {
    flights.forEach(flight -> flight.timer.cancel());
    flights.clear();
  }

  /** The position in the random sequence that decides the faults. */
  public long randomState() {
    return random.state();
  }

  public void setRandomState(long state) {
    random.setState(state);
  }

  private boolean happens(double share) {
    return share > 0 && random.nextDouble() < share;
  }

  private byte[] withFlippedBit(byte[] frame) {
    byte[] copy = frame.clone();
    int bit = random.nextInt(copy.length * 8);
    copy[bit / 8] = (byte) (copy[bit / 8] ^ 1 << bit % 8);
    return copy;
  }

  /** A frame on its way. */
  public final class Flight {
    private final NetScheduler.Timer timer = scheduler.newTimer(this::arrive);
    private final byte[] frame;
    private final boolean intact;

    private Flight(byte[] frame, boolean intact) {
      this.frame = frame;
      this.intact = intact;
    }

    /** Due when the frame arrives. */
    public NetScheduler.Timer timer() {
      return timer;
    }

    public Wire wire() {
      return Wire.this;
    }

    public byte[] frame() {
      return frame;
    }

    public boolean isIntact() {
      return intact;
    }

    private void arrive() {
      flights.remove(this);
      (intact ? receiver : damaged).accept(frame);
    }
  }
}
