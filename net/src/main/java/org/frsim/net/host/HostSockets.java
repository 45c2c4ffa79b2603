package org.frsim.net.host;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.frsim.net.NetException;
import org.frsim.net.NetScheduler;
import org.frsim.support.Daemon;

/**
 * Non-blocking host sockets for a network. A helper thread only waits for them to be ready; all
 * reading and writing is done by handlers on the network's thread, so those need no locks.
 */
public final class HostSockets implements AutoCloseable {
  private final NetScheduler scheduler;
  private final Semaphore handled = new Semaphore(0);
  private final Selector selector;
  private final Thread watcher = Daemon.threads("net").newThread(this::watch);

  public HostSockets(NetScheduler scheduler) {
    this.scheduler = scheduler;
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw new NetException("cannot open host sockets", e);
    }
    watcher.start();
  }

  /**
   * Calls the handler whenever the channel is ready for an operation set with {@link Handle#want}.
   */
  public Handle register(SelectableChannel channel, Runnable handler) throws IOException {
    try {
      channel.configureBlocking(false);
      return new Handle(channel.register(selector, 0, handler));
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  public static String format(InetSocketAddress address) {
    return address.getHostString() + ":" + address.getPort();
  }

  /** Closes every registered channel too. */
  @Override
  public void close() {
    if (selector.isOpen()) {
      List<SelectionKey> keys = List.copyOf(selector.keys());
      closeQuietly(selector);
      keys.forEach(key -> closeQuietly(key.channel()));
      watcher.interrupt();
    }
  }

  private void watch() {
    try {
      while (true) {
        List<SelectionKey> ready = new ArrayList<>();
        if (selector.select(ready::add) > 0) {
          scheduler.post(() -> dispatch(ready));
          handled.acquire();
        }
      }
    } catch (IOException | ClosedSelectorException | InterruptedException closed) {
      // The network has been closed, so this thread ends.
    }
  }

  private void dispatch(List<SelectionKey> ready) {
    for (SelectionKey key : ready) {
      if (key.isValid()) {
        ((Runnable) key.attachment()).run();
      }
    }
    handled.release();
  }

  private static void closeQuietly(Closeable closeable) {
    try {
      closeable.close();
    } catch (IOException e) {
      // It is no longer needed, so a failure to close it does no harm.
    }
  }

  /** A registered channel. */
  public final class Handle {
    private final SelectionKey key;

    private Handle(SelectionKey key) {
      this.key = key;
    }

    /** Sets the {@link SelectionKey} operations to wait for. */
    public void want(int operations) {
      if (key.isValid() && key.interestOps() != operations) {
        key.interestOps(operations);
        selector.wakeup();
      }
    }

    public void close() {
      closeQuietly(key.channel());
      selector.wakeup();
    }
  }
}
