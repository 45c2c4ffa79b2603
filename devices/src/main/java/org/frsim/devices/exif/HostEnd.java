package org.frsim.devices.exif;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.frsim.devices.connector.HostConnector;
import org.jspecify.annotations.Nullable;

/**
 * Drives the host's side of the External IF from Java, on the board's thread between runs. Nothing
 * here runs the board: transfers happen as it runs, when flow control lets them.
 */
public final class HostEnd {
  private final Ports ports;
  private final InputPort writePort;
  private final InputPort readPort;
  private final Deque<byte[]> writes = new ArrayDeque<>();
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private final Deque<Integer> registers = new ArrayDeque<>();

  public HostEnd(Machine machine, HostConnector connector) {
    ports = machine.ports();
    writePort = connector.writes();
    readPort = connector.reads();
    writePort.connect(new Writes());
    connector.fromBoard().connect(this::received);
  }

  /** Queues bytes for the receive FIFO. In 16-bit mode an odd number gets a zero byte added. */
  public void write(byte[] bytes) {
    int most = HostMessages.MAX_DATA & ~1;
    for (int from = 0; from < bytes.length; from += most) {
      writes.add(
          HostMessages.data(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + most))));
    }
    ports.wake();
  }

  /** Queues a value for RX_REG, behind the data. In 8-bit mode only bits 15 to 8 are wired. */
  public void writeRegister(int value) {
    writes.add(HostMessages.register(value));
    ports.wake();
  }

  /** Whether some of what was queued has yet to reach the chip. */
  public boolean isWriting() {
    return !writes.isEmpty() || !writePort.isReady();
  }

  /** Has the host read this many more bytes from the send FIFO, as they come. */
  public void request(int count) {
    readPort.deliver(HostMessages.request(HostMessages.DATA, count));
  }

  /** How many bytes the host has read that are not taken yet. */
  public int available() {
    return data.size();
  }

  public byte[] take() {
    byte[] bytes = data.toByteArray();
    data.reset();
    return bytes;
  }

  /** Has the host read TX_REG, once firmware has written it. */
  public void requestRegister() {
    readPort.deliver(HostMessages.request(HostMessages.REGISTER, 1));
  }

  public boolean hasRegister() {
    return !registers.isEmpty();
  }

  /** The oldest value read from TX_REG. Call it only if {@link #hasRegister}. */
  public int takeRegister() {
    return registers.remove();
  }

  private void received(byte[] message) {
    if (message[0] == HostMessages.REGISTER) {
      registers.add(HostMessages.registerValue(message));
    } else {
      data.write(message, 1, message.length - 1);
    }
  }

  private final class Writes implements Source {
    @Override
    public byte @Nullable [] poll() {
      return writes.poll();
    }

    @Override
    public boolean isExhausted() {
      return writes.isEmpty();
    }
  }
}
