package org.frsim.devices.connector;

import java.util.function.Consumer;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.lan.Verdict;

/** The far end of an Ethernet cable. Frames have no preamble and no frame check sequence. */
public final class EthernetConnector {
  /** Sees a frame at its last bit, on the board's thread. It must leave the frame unchanged. */
  @FunctionalInterface
  public interface Watcher {
    void passed(byte[] frame, boolean fromBoard);
  }

  private final InputPort toBoard;
  private final InputPort damagedToBoard;
  private final InputPort plug;
  private final InputPort partner;
  private final OutputPort fromBoard;
  private final OutputPort verdicts;

  public EthernetConnector(
      InputPort toBoard,
      InputPort damagedToBoard,
      InputPort plug,
      InputPort partner,
      OutputPort fromBoard,
      OutputPort verdicts) {
    this.toBoard = toBoard;
    this.damagedToBoard = damagedToBoard;
    this.plug = plug;
    this.partner = partner;
    this.fromBoard = fromBoard;
    this.verdicts = verdicts;
  }

  /** Takes frames. Each is queued, and then takes its transmission time. */
  public InputPort toBoard() {
    return toBoard;
  }

  /** Takes frames that arrive damaged, as {@code Damage.message} encodes them. */
  public InputPort damagedToBoard() {
    return damagedToBoard;
  }

  public OutputPort fromBoard() {
    return fromBoard;
  }

  /** Gives a message for {@link Verdict#decode} about each frame that came to the board. */
  public OutputPort verdicts() {
    return verdicts;
  }

  /** Plugs the cable in or pulls it. Call it on the board's thread, between runs. */
  public void setPluggedIn(boolean pluggedIn) {
    plug.deliver(new byte[] {(byte) (pluggedIn ? 1 : 0)});
  }

  /** Says what the far end can do, in a message made by {@code LinkMode}. */
  public void setPartner(byte[] abilities) {
    partner.deliver(abilities);
  }

  /** Reports what became of each frame that came to the board. */
  public void onVerdict(Consumer<Verdict> listener) {
    verdicts.connect(message -> listener.accept(Verdict.decode(message)));
  }

  /** Shows the watcher the frames on the cable, in both directions. */
  public void watch(Watcher watcher) {
    fromBoard.connect(frame -> watcher.passed(frame, true));
    onVerdict(
        verdict -> {
          if (verdict.cameByCable()) {
            watcher.passed(verdict.frame(), false);
          }
        });
  }
}
