package org.frsim.app.parts;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Run;
import org.frsim.core.port.LiveQueue;
import org.frsim.devices.connector.HostConnector;
import org.frsim.devices.exif.HostMessages;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.support.Daemon;
import org.frsim.support.LoopbackServer;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** The host's side of the External IF, and the pins, for one TCP client at a time. */
final class HostSocket {
  /** How far the host reads ahead of what the client has taken. */
  private static final int DATA_WINDOW = 64 << 10;

  private static final int REGISTER_WINDOW = 1024;
  private static final int QUEUED_MESSAGES = 64;

  private final Run run;
  private final LoopbackServer server;
  private final HostOutbox outbox;
  private final int pinCount;
  private final LiveQueue writes;
  private final LiveQueue requests;
  private final LiveQueue pins;
  private boolean readingAhead;
  private volatile @Nullable Socket client;

  private HostSocket(Run run, LoopbackServer server, HostConnector connector, Pins boardPins) {
    this.run = run;
    this.server = server;
    pinCount = boardPins.all().size();
    outbox = new HostOutbox(pinCount);
    writes = connector.writes().connectQueue(QUEUED_MESSAGES);
    requests = connector.reads().connectQueue(QUEUED_MESSAGES);
    pins = boardPins.toBoard().connectQueue(QUEUED_MESSAGES);
    for (Pin pin : boardPins.all()) {
      outbox.addPinChange(Pins.message(pin, boardPins.isHigh(pin)));
    }
    connector.fromBoard().connect(outbox::addFromInterface);
    boardPins.fromBoard().connect(outbox::addPinChange);
  }

  static void open(Run run, Option option) {
    HostConnector connector = run.board().connectors().hostInterface();
    Pins pins = run.board().connectors().pins();
    if (connector == null || pins == null) {
      throw option.wrong("this board has no External IF");
    }
    LoopbackServer server;
    try {
      server = new LoopbackServer(option.port());
    } catch (IOException e) {
      throw option.wrong("cannot listen on port " + option.text() + ": " + Text.cause(e));
    }
    HostSocket socket = new HostSocket(run, server, connector, pins);
    run.onClose(socket::close);
    run.markLive();
    run.console().say("the host interface is on tcp " + server.address());
    server.start("host-if", socket::serve);
  }

  /** A client that has finished sending still gets frames, until the next one connects. */
  private void serve(Socket next) throws InterruptedException {
    dropClient();
    client = next;
    outbox.connect(next);
    if (!readingAhead) {
      readingAhead = true;
      request(DATA_WINDOW, REGISTER_WINDOW);
    }
    Daemon.start("host-if", () -> send(next));
    try {
      receive(next);
    } catch (ProtocolException e) {
      run.console().say("--host-if: closed the connection: " + e.getMessage());
      dropClient();
    } catch (IOException closedOrGone) {
      dropClient();
    }
  }

  private void receive(Socket socket) throws IOException, InterruptedException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    for (HostMessage frame = HostMessage.read(in, pinCount);
        frame != null;
        frame = HostMessage.read(in, pinCount)) {
      switch (frame.kind) {
        case HostMessages.DATA -> writes.put(HostMessages.data(frame.payload));
        case HostMessages.REGISTER ->
            writes.put(HostMessages.register(ByteBuffer.wrap(frame.payload).getChar()));
        default -> pins.put(frame.payload);
      }
    }
  }

  private void send(Socket socket) throws InterruptedException {
    for (HostOutbox.Batch batch = outbox.take(socket); batch != null; batch = outbox.take(socket)) {
      try {
        batch.frames.writeTo(socket.getOutputStream());
      } catch (IOException gone) {
        outbox.disconnect(socket);
      }
      request(batch.dataBytes, batch.registers);
    }
  }

  private void request(int dataBytes, int registers) throws InterruptedException {
    if (dataBytes > 0) {
      requests.put(HostMessages.request(HostMessages.DATA, dataBytes));
    }
    if (registers > 0) {
      requests.put(HostMessages.request(HostMessages.REGISTER, registers));
    }
  }

  private void dropClient() {
    Socket last = client;
    if (last != null) {
      outbox.disconnect(last);
      try {
        last.close();
      } catch (IOException alreadyGone) {
        // The socket is being closed anyway.
      }
    }
  }

  private void close() throws IOException, InterruptedException {
    outbox.drain();
    server.close();
    dropClient();
  }
}
