package org.frsim.debug.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.frsim.core.state.State;
import org.frsim.debug.history.Input;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Timeline;

/**
 * A run that can be repeated exactly: where it began, all that entered it, and where it ended.
 *
 * @param endedItself the firmware exited, crashed or stopped for good, so a replay needs no limit
 */
public record Recording(Snapshot start, List<Input> inputs, Moment end, boolean endedItself) {
  /** The most input that one recording holds, as {@link Input#weight} counts it. */
  public static final long MAX_INPUT_BYTES = 128L << 20;

  private static final int MAX_INPUTS = 1 << 22;

  /** All of a timeline up to where its machine is now. */
  public static Recording of(State setup, Timeline timeline, boolean endedItself) {
    return new Recording(
        new Snapshot(setup, timeline.stateAtBeginning()),
        timeline.inputs(),
        timeline.now(),
        endedItself);
  }

  public static Recording read(Path file) throws IOException {
    return decode(Container.RECORDING.content(file));
  }

  public static Recording decode(byte[] file) throws DamagedFileException {
    return Container.RECORDING.decode(file, Recording::readBody);
  }

  /** The bytes of its file. */
  public byte[] encode() {
    return Container.RECORDING.encode(this::writeBody);
  }

  private void writeBody(BodyWriter out) throws IOException {
    start.writeBody(out);
    out.count(inputs.size());
    for (Input input : inputs) {
      out.number(input.tick());
      out.name(input.port());
      out.bytes(input.data());
    }
    out.number(end.tick());
    out.number(end.instructions());
    out.number(Integer.toUnsignedLong(end.pc()));
    out.number(endedItself ? 1 : 0);
  }

  private static Recording readBody(BodyReader in) throws IOException {
    Snapshot start = Snapshot.readBody(in);
    List<Input> inputs = new ArrayList<>();
    Map<String, String> ports = new HashMap<>();
    long tick = 0;
    for (int left = in.count("inputs", MAX_INPUTS); left > 0; left--) {
      tick = tickFrom(in, tick);
      String port = ports.computeIfAbsent(in.name(), Function.identity());
      inputs.add(new Input(tick, port, in.bytes(BodyReader.MAX_ITEM_BYTES)));
    }
    Moment end = new Moment(tickFrom(in, tick), in.number(), (int) in.number(), inputs.size());
    return new Recording(start, inputs, end, in.number() != 0);
  }

  private static long tickFrom(BodyReader in, long earliest) throws IOException {
    long tick = in.number();
    if (tick < earliest || tick == Long.MAX_VALUE) {
      throw new IOException("its times are out of order");
    }
    return tick;
  }
}
