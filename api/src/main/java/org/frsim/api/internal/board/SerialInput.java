package org.frsim.api.internal.board;

import java.util.ArrayDeque;
import java.util.Deque;
import org.frsim.api.FrsimException;
import org.frsim.api.SerialError;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.frsim.devices.connector.LineSettings;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.devices.connector.SerialFault;
import org.frsim.emulation.EmulatedBoard;
import org.jspecify.annotations.Nullable;

/**
 * A test's input for a serial port. Intact and damaged characters share one queue, to keep their
 * order.
 */
final class SerialInput implements TerminalInput {
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Queued(InputPort port, byte[] message) {}

  private final SerialConnector connector;
  private final Ports ports;
  private final Deque<Queued> queue = new ArrayDeque<>();

  SerialInput(EmulatedBoard board, SerialConnector connector) {
    this.connector = connector;
    ports = board.machine().ports();
    connector.toBoard().connect(new PortSource(connector.toBoard()));
    connector.damaged().connect(new PortSource(connector.damaged()));
  }

  @Override
  public void send(byte[] bytes) {
    add(connector.toBoard(), bytes.clone());
  }

  @Override
  public void sendWithError(byte value, SerialError error) {
    add(connector.damaged(), SerialFault.valueOf(error.name()).message(value));
  }

  @Override
  public void setLine(String settings) {
    try {
      connector.line().deliver(LineSettings.parse(settings).message());
    } catch (IllegalArgumentException e) {
      throw new FrsimException(String.valueOf(e.getMessage()));
    }
  }

  private void add(InputPort port, byte[] message) {
    queue.add(new Queued(port, message));
    ports.wake();
  }

  private final class PortSource implements Source {
    private final InputPort port;

    PortSource(InputPort port) {
      this.port = port;
    }

    @Override
    public byte @Nullable [] poll() {
      return !queue.isEmpty() && queue.element().port.equals(port) ? queue.remove().message : null;
    }

    @Override
    public boolean isExhausted() {
      return false;
    }
  }
}
