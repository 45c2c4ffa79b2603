package org.frsim.app.serial;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.frsim.app.run.Run;
import org.frsim.support.Text;

/** Writes a port's messages straight to a stream, so that a reader sees each at once. */
final class StreamSink implements Consumer<byte[]> {
  private final Run run;
  private final OutputStream stream;
  private final String name;

  StreamSink(Run run, OutputStream stream, String name) {
    this.run = run;
    this.stream = stream;
    this.name = name;
  }

  @Override
  public void accept(byte[] message) {
    run.setBlocked(true);
    try {
      stream.write(message);
      if (message.length > 0) {
        run.console().firmwareWrote(stream, message[message.length - 1]);
      }
    } catch (IOException e) {
      run.fail("cannot write to " + name + ": " + Text.cause(e));
    } finally {
      run.setBlocked(false);
    }
  }
}
