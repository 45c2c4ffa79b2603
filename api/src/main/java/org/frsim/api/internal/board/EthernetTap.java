package org.frsim.api.internal.board;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.frsim.api.Ethernet;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Failures;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.net.NetException;
import org.frsim.net.capture.PcapWriter;
import org.frsim.net.packet.Decoded;
import org.frsim.support.Quantities;

/** Records the frames that a board sends and receives, from power-on. */
final class EthernetTap implements Ethernet {
  private static final int SHOWN_FRAMES = 8;
  private static final int SHOWN_BYTES = 34;

  private final EthernetConnector connector;
  private final QueuedInput toBoard;
  private final OutputTap fromBoard;
  private final MessageLog capture = new MessageLog();

  EthernetTap(EmulatedBoard board, EthernetConnector connector, Waiter waiter) {
    this.connector = connector;
    toBoard = new QueuedInput(board, connector.toBoard());
    fromBoard = new OutputTap(board, connector.fromBoard(), waiter);
    connector.watch(
        (frame, sent) -> capture.add(board.machine().scheduler().nowNanos(), sent, frame));
  }

  @Override
  public void send(byte[] frame) {
    toBoard.add(frame);
  }

  @Override
  public byte[] expect(Predicate<byte[]> test) {
    return fromBoard.expect(test, "frame", EthernetTap::describe);
  }

  @Override
  public void setCable(boolean pluggedIn) {
    connector.setPluggedIn(pluggedIn);
  }

  @Override
  public void saveCapture(Path file) {
    List<String> failures = new ArrayList<>();
    try (PcapWriter writer = new PcapWriter(file, failures::add)) {
      capture
          .latest(Integer.MAX_VALUE)
          .forEach(frame -> writer.write(frame.nanos(), frame.bytes()));
    } catch (NetException e) {
      throw Failures.of(e);
    }
    if (!failures.isEmpty()) {
      throw new FrsimException(failures.get(0));
    }
  }

  /** A line for each of the last few frames. */
  String latest() {
    return capture.latest(SHOWN_FRAMES).stream()
        .map(EthernetTap::describe)
        .collect(Collectors.joining("\n"));
  }

  private static String describe(MessageLog.Entry frame) {
    byte[] bytes = frame.bytes();
    Decoded decoded = Decoded.of(bytes);
    return String.format(
        "%s %s, %d bytes: %s %s [%s%s]",
        Quantities.format(frame.nanos()),
        frame.fromBoard() ? "from the board" : "to the board",
        bytes.length,
        decoded.protocol(),
        decoded.summary(),
        HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, SHOWN_BYTES)),
        bytes.length > SHOWN_BYTES ? "..." : "");
  }
}
