package org.frsim.debug.gdb;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.frsim.debug.Debugger;
import org.frsim.debug.server.Protocol;
import org.frsim.support.Daemon;

/** Serves a GDB client. A separate thread reads packets, so Ctrl-C is seen while the board runs. */
public final class GdbProtocol implements Protocol {
  private static final int WAITING_PACKETS = 16;
  private static final int POLL_MILLIS = 50;

  private final Consumer<String> log;

  /** {@code log} gets the messages that the protocol cannot carry, such as the cause of a crash. */
  public GdbProtocol(Consumer<String> log) {
    this.log = log;
  }

  @Override
  public Parting serve(Debugger debugger, InputStream in, OutputStream out)
      throws InterruptedException {
    PacketLink link = new PacketLink(in, out);
    Listener listener = new Listener(link, debugger);
    GdbStub stub = new GdbStub(debugger, packet -> send(link, packet), log);
    Thread listening = Daemon.start("gdb", listener);
    try {
      while (!debugger.isCancelled()) {
        String packet = listener.packets.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        debugger.inbox().drain();
        if (PacketLink.BREAK.equals(packet)) {
          // The Ctrl-C has already stopped any run in progress, and must not stop the next one.
          listener.breakServed();
        } else if (Listener.CLOSED.equals(packet)) {
          break;
        } else if (packet != null) {
          stub.handle(packet);
          listener.interruptAgainIfAsked();
        }
        Parting parting = stub.parting();
        if (parting != null) {
          return parting;
        }
      }
      return Parting.DROPPED;
    } finally {
      listener.dismiss();
      listening.interrupt();
    }
  }

  private static void send(PacketLink link, String packet) {
    try {
      link.send(packet);
    } catch (IOException e) {
      // The listener finds the connection closed, and ends the session.
    }
  }

  private static final class Listener implements Daemon {
    static final String CLOSED = "\uFFFD";

    final BlockingQueue<String> packets = new ArrayBlockingQueue<>(WAITING_PACKETS);
    private final PacketLink link;
    private final Debugger debugger;
    private int breaks;
    private boolean dismissed;

    Listener(PacketLink link, Debugger debugger) {
      this.link = link;
      this.debugger = debugger;
    }

    @Override
    public void run() {
      try {
        for (String packet = ""; !packet.equals(CLOSED); ) {
          packet = next();
          if (packet.equals(PacketLink.BREAK) || packet.equals(CLOSED)) {
            askBreak();
          } else if (packet.equals("QStartNoAckMode")) {
            link.stopAcknowledging();
          }
          packets.put(packet);
        }
      } catch (InterruptedException e) {
        // The session is over.
      }
    }

    private String next() {
      try {
        return Objects.requireNonNullElse(link.receive(), CLOSED);
      } catch (IOException e) {
        return CLOSED;
      }
    }

    private synchronized void askBreak() {
      breaks++;
      interruptAgainIfAsked();
    }

    synchronized void breakServed() {
      breaks--;
      interruptAgainIfAsked();
    }

    synchronized void interruptAgainIfAsked() {
      if (breaks > 0 && !dismissed) {
        debugger.interrupt();
      } else if (!dismissed) {
        debugger.clearInterrupt();
      }
    }

    synchronized void dismiss() {
      dismissed = true;
    }
  }
}
