package org.frsim.devices.lan;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.InputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.lan.Verdict.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The station at the other end of the cable. It sends the board the frames that come from outside,
 * one after another. A reset of the chip does not touch it.
 */
final class LinkPartner extends Station {
  /** With this many frames waiting, the ports stop being ready. */
  static final int QUEUE_FRAMES = 32;

  /** Longer frames are truncated, so that no message takes much wire time or memory. */
  static final int LONGEST_FRAME = 16384;

  private static final long BACKOFF_SEED = 2;
  private static final byte INTACT = 0;

  private final DataLink link;
  private final Phy phy;
  private final Receiver receiver;
  private final InputPort intact;
  private final InputPort damaged;

  /** Each is a {@link Damage} code, then the frame. The first is the one being sent. */
  private final Deque<byte[]> queue = new ArrayDeque<>();

  LinkPartner(DeviceContext device, DataLink link, Phy phy, Receiver receiver) {
    super(
        device.machine().scheduler(),
        step -> device.event("arrive", step).background(),
        BACKOFF_SEED);
    this.link = link;
    this.phy = phy;
    this.receiver = receiver;
    intact = device.input("rx", frame -> offer(INTACT, frame, 0)).readyWhen(this::hasRoom);
    damaged = device.input("damaged", this::offerDamaged).readyWhen(this::hasRoom);
    device.input("cable", phy::cableMessage);
    device.input("partner", phy::partnerMessage);
    device.state(state -> visitState(state.within("partner")));
  }

  @Override
  LinkMode mode() {
    return phy.partnerMode();
  }

  @Override
  boolean isOnCable() {
    return phy.passesFrames();
  }

  @Override
  int frameLength() {
    return queue.getFirst().length - 1;
  }

  /** A full-duplex MAC does not know of the collision, and sees a frame that breaks off. */
  @Override
  void collided(int count, int bytes) {
    if (isOtherFullDuplex() && bytes > 0) {
      arrive(Arrays.copyOfRange(queue.getFirst(), 1, 1 + bytes), Damage.CRC);
    }
  }

  @Override
  void finished(Outcome outcome) {
    boolean wasFull = !hasRoom();
    byte[] entry = queue.removeFirst();
    if (!queue.isEmpty()) {
      begin();
    }
    byte[] frame = Arrays.copyOfRange(entry, 1, entry.length);
    if (outcome == Outcome.SENT) {
      arrive(frame, Damage.ofCode(entry[0]));
    } else {
      receiver.lose(frame, Reason.COLLISION);
    }
    if (wasFull) {
      intact.becameReady();
      damaged.becameReady();
    }
  }

  @Override
  public void visitState(StateVisitor state) {
    super.visitState(state);
    state.messages("queue", queue);
    if (state.restoring()
        && (queue.size() > QUEUE_FRAMES
            || queue.isEmpty() != isIdle()
            || queue.stream().anyMatch(entry -> entry.length == 0))) {
      throw state.invalid("queue", "does not hold the frames on the wire");
    }
  }

  private boolean hasRoom() {
    return queue.size() < QUEUE_FRAMES;
  }

  private void offerDamaged(byte[] message) {
    if (message.length > 0) {
      offer(message[0], message, 1);
    }
  }

  private void offer(byte damageCode, byte[] bytes, int from) {
    int length = Math.min(bytes.length - from, LONGEST_FRAME);
    if (!hasRoom()) {
      receiver.lose(Arrays.copyOfRange(bytes, from, from + length), Reason.WIRE_FULL);
      return;
    }
    byte[] entry = new byte[1 + length];
    entry[0] = damageCode;
    System.arraycopy(bytes, from, entry, 1, length);
    queue.addLast(entry);
    if (isIdle()) {
      begin();
    }
  }

  private void arrive(byte[] frame, @Nullable Damage damage) {
    if (!phy.passesFrames()) {
      receiver.lose(frame, Reason.NO_LINK);
    } else if (link.isLoopback()) {
      receiver.lose(frame, Reason.LOOPBACK);
    } else {
      receiver.receive(frame, damage, phy.mode());
    }
  }
}
