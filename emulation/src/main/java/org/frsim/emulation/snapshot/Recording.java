package org.frsim.emulation.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.frsim.core.state.State;
import org.frsim.debug.history.Moment;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.Input;

/**
 * A run that can be repeated exactly: where it began, all that entered it, and where it ended.
 *
 * @param tracks one for each board
 * @param networkInputs the frames that entered the network of several boards from outside
 */
public record Recording(
    Snapshot start, List<Track> tracks, List<Input> networkInputs, Ending ending) {
  /** The most input that one recording holds, as {@link Input#weight} counts it. */
  public static final long MAX_INPUT_BYTES = 128L << 20;

  private static final int MAX_INPUTS = 1 << 22;

  /** What entered one board, and where that board stood at the end. */
  public record Track(List<Input> inputs, Moment end) {}

  /**
   * How the run ended. Boards are named by their index.
   *
   * @param mainBoard the board that the run was for
   * @param stoppedBoard the board whose stop ended it
   * @param byItself whether firmware exited, crashed or hung, so that a replay needs no limit
   */
  public record Ending(int mainBoard, int stoppedBoard, boolean byItself) {}

  /** All of a history, up to where its emulation is now. */
  public static Recording of(List<State> setups, EmulationHistory history, Ending ending) {
    List<Track> tracks = new ArrayList<>();
    for (int board = 0; board < setups.size(); board++) {
      tracks.add(new Track(history.inputs(board), history.of(board).now()));
    }
    return new Recording(
        new Snapshot(setups, history.stateAtBeginning()), tracks, history.networkInputs(), ending);
  }

  public static Recording read(Path file) throws IOException {
    return decode(Container.RECORDING.content(file));
  }

  public static Recording decode(byte[] file) throws DamagedFileException {
    return Container.RECORDING.decode(file, Recording::readBody);
  }

  /** The bytes of its file. */
  public byte[] encode() {
    return Container.RECORDING.encode(start.version(), this::writeBody);
  }

  private void writeBody(BodyWriter out) throws IOException {
    start.writeBody(out);
    for (Track track : tracks) {
      writeInputs(out, track.inputs);
      out.number(track.end.tick());
      out.number(track.end.instructions());
      out.number(Integer.toUnsignedLong(track.end.pc()));
    }
    out.number(ending.byItself ? 1 : 0);
    if (start.version() == Container.SEVERAL_BOARDS) {
      out.count(ending.mainBoard);
      out.count(ending.stoppedBoard);
      writeInputs(out, networkInputs);
    }
  }

  private static void writeInputs(BodyWriter out, List<Input> inputs) throws IOException {
    out.count(inputs.size());
    for (Input input : inputs) {
      out.number(input.tick());
      out.name(input.port());
      out.bytes(input.data());
    }
  }

  private static Recording readBody(int version, BodyReader in) throws IOException {
    Snapshot start = Snapshot.readBody(version, in);
    List<Track> tracks = new ArrayList<>();
    while (tracks.size() < start.setups().size()) {
      List<Input> inputs = readInputs(in);
      long lastTick = inputs.isEmpty() ? 0 : inputs.get(inputs.size() - 1).tick();
      tracks.add(
          new Track(
              inputs,
              new Moment(tickFrom(in, lastTick), in.number(), (int) in.number(), inputs.size())));
    }
    boolean byItself = in.number() != 0;
    if (version == Container.ONE_BOARD) {
      return new Recording(start, tracks, List.of(), new Ending(0, 0, byItself));
    }
    String what = "as a board's index";
    Ending ending =
        new Ending(in.count(what, tracks.size() - 1), in.count(what, tracks.size() - 1), byItself);
    return new Recording(start, tracks, readInputs(in), ending);
  }

  private static List<Input> readInputs(BodyReader in) throws IOException {
    List<Input> inputs = new ArrayList<>();
    Map<String, String> ports = new HashMap<>();
    long tick = 0;
    for (int left = in.count("inputs", MAX_INPUTS); left > 0; left--) {
      tick = tickFrom(in, tick);
      String port = ports.computeIfAbsent(in.name(), Function.identity());
      inputs.add(new Input(tick, port, in.bytes(BodyReader.MAX_ITEM_BYTES)));
    }
    return inputs;
  }

  private static long tickFrom(BodyReader in, long earliest) throws IOException {
    long tick = in.number();
    if (tick < earliest || tick == Long.MAX_VALUE) {
      throw new IOException("its times are out of order");
    }
    return tick;
  }
}
