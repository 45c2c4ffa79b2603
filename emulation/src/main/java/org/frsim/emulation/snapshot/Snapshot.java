package org.frsim.emulation.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.core.state.State;
import org.frsim.emulation.EmulationState;

/**
 * A whole emulation at one moment. That of a lone board is written in version 1 of the format, and
 * that of several in version 2.
 *
 * @param setups for each board, what builds it again and finds its symbols, as named values
 */
public record Snapshot(List<State> setups, EmulationState state) {
  private static final int MAX_BOARDS = 64;

  public static Snapshot ofOneBoard(State setup, State state) {
    return new Snapshot(List.of(setup), EmulationState.ofOneBoard(state));
  }

  public static Snapshot read(Path file) throws IOException {
    return decode(Container.SNAPSHOT.content(file));
  }

  public static Snapshot decode(byte[] file) throws DamagedFileException {
    return Container.SNAPSHOT.decode(file, Snapshot::readBody);
  }

  /** The bytes of its file. */
  public byte[] encode() {
    return Container.SNAPSHOT.encode(version(), this::writeBody);
  }

  int version() {
    return setups.size() == 1 ? Container.ONE_BOARD : Container.SEVERAL_BOARDS;
  }

  static Snapshot readBody(int version, BodyReader in) throws IOException {
    if (version == Container.ONE_BOARD) {
      return ofOneBoard(in.table(), in.table());
    }
    int count = in.count("boards", MAX_BOARDS);
    if (count < 2) {
      throw new IOException("version " + version + " is for several boards, not " + count);
    }
    List<State> setups = new ArrayList<>();
    List<State> states = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      setups.add(in.table());
      states.add(in.table());
    }
    return new Snapshot(setups, new EmulationState(states, in.table()));
  }

  void writeBody(BodyWriter out) throws IOException {
    boolean several = version() == Container.SEVERAL_BOARDS;
    if (several) {
      out.count(setups.size());
    }
    for (int i = 0; i < setups.size(); i++) {
      out.table(setups.get(i));
      out.table(state.boards().get(i));
    }
    if (several) {
      out.table(state.links());
    }
  }
}
