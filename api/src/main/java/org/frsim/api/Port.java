package org.frsim.api;

import java.util.function.Predicate;

/**
 * A device's port by its raw name, such as one that a plug-in declares. A name may be that of an
 * input, an output or both. The last 1,024 messages of an output are kept: a plug-in's from
 * power-on, and any other's from when its port is first asked for.
 */
public interface Port {
  /** Queues a message, which the device gets once the board runs. */
  void send(byte[] message);

  /** Waits for the next message from the device. */
  byte[] read();

  /** Waits for a message from the device that passes the test, and uses up those before it. */
  byte[] expect(Predicate<byte[]> test);
}
