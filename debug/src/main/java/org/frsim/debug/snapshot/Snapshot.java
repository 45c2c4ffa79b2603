package org.frsim.debug.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.core.Machine;
import org.frsim.core.state.State;

/**
 * A whole machine at one moment.
 *
 * @param setup what builds the same board and finds its symbols, as named values
 * @param state what {@link Machine#save} gave
 */
public record Snapshot(State setup, State state) {
  public static Snapshot read(Path file) throws IOException {
    return decode(Container.SNAPSHOT.content(file));
  }

  public static Snapshot decode(byte[] file) throws DamagedFileException {
    return Container.SNAPSHOT.decode(file, Snapshot::readBody);
  }

  /** The bytes of its file. */
  public byte[] encode() {
    return Container.SNAPSHOT.encode(this::writeBody);
  }

  static Snapshot readBody(BodyReader in) throws IOException {
    return new Snapshot(in.table(), in.table());
  }

  void writeBody(BodyWriter out) throws IOException {
    out.table(setup);
    out.table(state);
  }
}
