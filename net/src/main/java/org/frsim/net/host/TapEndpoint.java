package org.frsim.net.host;

import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.frsim.net.Endpoint;
import org.frsim.net.Ethernet;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.support.Daemon;

/** Joins a network to the host's own stack, through a Linux TAP device. */
public final class TapEndpoint implements Endpoint {
  private static final int POLL_MILLIS = 100;

  private final NetScheduler scheduler;
  private final NetLog log;
  private final Consumer<byte[]> network;
  private final TapDevice device;
  private final Thread reader = Daemon.threads("tap").newThread(this::readFrames);

  /** Reads frames no faster than the wire carries them. The rest wait in the kernel's queue. */
  private final Semaphore wireFree = new Semaphore(0);

  private boolean open = true;

  public TapEndpoint(NetScheduler scheduler, NetLog log, String name, Consumer<byte[]> network) {
    this.scheduler = scheduler;
    this.log = log;
    this.network = network;
    device = new TapDevice(name);
    reader.start();
  }

  @Override
  public synchronized void receive(byte[] frame) {
    if (Ethernet.admits(frame.length, log) && !(open && device.write(frame))) {
      log.dropped("the TAP device is down");
    }
  }

  @Override
  public synchronized boolean isLive() {
    return open;
  }

  @Override
  public void close() {
    reader.interrupt();
    try {
      reader.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void readFrames() {
    try {
      while (!Thread.interrupted()) {
        byte[] frame = device.read(POLL_MILLIS);
        if (frame != null && Ethernet.admits(frame.length, log)) {
          scheduler.post(() -> pass(frame));
          wireFree.acquire();
        }
      }
    } catch (IOException e) {
      scheduler.post(() -> log.notice("the TAP device has gone: " + e.getMessage()));
    } catch (InterruptedException closed) {
      // The network has been closed, so this thread ends.
    } finally {
      closeDevice();
    }
  }

  private synchronized void closeDevice() {
    open = false;
    device.close();
  }

  private void pass(byte[] frame) {
    network.accept(Ethernet.padded(frame));
    scheduler.newTimer(wireFree::release).after(Ethernet.wireNanos(frame.length));
  }
}
