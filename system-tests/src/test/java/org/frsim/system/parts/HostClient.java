package org.frsim.system.parts;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.frsim.system.support.Running;

/** A client of {@code --host-if}, written from docs/host-interface.md. */
final class HostClient implements AutoCloseable {
  final ByteArrayOutputStream data = new ByteArrayOutputStream();
  final List<Integer> registers = new ArrayList<>();
  final Map<Integer, Integer> pins = new HashMap<>();
  private final Socket socket;
  private final DataInputStream in;

  HostClient(Running frsim) throws IOException {
    int port =
        Integer.parseInt(frsim.awaitErr("host interface is on tcp [\\d.]+:(\\d+)\\n").group(1));
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(120_000);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  void send(char kind, byte... payload) throws IOException {
    socket
        .getOutputStream()
        .write(
            ByteBuffer.allocate(3 + payload.length)
                .put((byte) kind)
                .putShort((short) payload.length)
                .put(payload)
                .array());
  }

  /** The data, then a register value to say that it is complete. */
  void sendMessage(byte[] message) throws IOException {
    send('D', message);
    send('R', new byte[2]);
  }

  void receiveUntil(BooleanSupplier condition) throws IOException {
    while (!condition.getAsBoolean()) {
      int kind = in.readByte();
      byte[] payload = in.readNBytes(in.readUnsignedShort());
      switch (kind) {
        case 'D' -> data.writeBytes(payload);
        case 'R' -> registers.add((int) ByteBuffer.wrap(payload).getChar());
        default -> pins.put((int) payload[0], (int) payload[1]);
      }
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
