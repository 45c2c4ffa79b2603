package org.frsim.app.serial;

/** The work of a thread that ends with the program. */
@FunctionalInterface
public interface Daemon {
  void run() throws InterruptedException;

  static void start(String name, Daemon work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            },
            "frsim-" + name);
    thread.setDaemon(true);
    thread.start();
  }
}
