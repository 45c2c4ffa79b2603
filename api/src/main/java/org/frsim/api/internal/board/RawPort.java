package org.frsim.api.internal.board;

import java.util.HexFormat;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.frsim.api.FrsimException;
import org.frsim.api.Port;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.port.Ports;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.support.Quantities;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;

/** The input and the output that have one name. Either may be missing. */
final class RawPort implements Port {
  private static final int SHOWN_BYTES = 32;

  private final String name;
  private final @Nullable QueuedInput input;
  private final @Nullable OutputTap output;

  RawPort(EmulatedBoard board, String name, Waiter waiter) {
    this.name = name;
    Ports ports = board.machine().ports();
    InputPort in = ports.inputs().get(name);
    OutputPort out = ports.outputs().get(name);
    if (in == null && out == null) {
      Set<String> known = new TreeSet<>(ports.inputs().keySet());
      known.addAll(ports.outputs().keySet());
      throw new FrsimException(Spelling.unknown("port", name, known));
    }
    input = in == null ? null : new QueuedInput(board, in);
    output = out == null ? null : new OutputTap(board, out, waiter);
  }

  @Override
  public void send(byte[] message) {
    if (input == null) {
      throw new FrsimException("the port " + name + " is an output, so nothing can be sent to it");
    }
    input.add(message);
  }

  @Override
  public byte[] read() {
    return expect(message -> true);
  }

  @Override
  public byte[] expect(Predicate<byte[]> test) {
    if (output == null) {
      throw new FrsimException("the port " + name + " is an input, so nothing comes from it");
    }
    return output.expect(test, "message on " + name, RawPort::describe);
  }

  private static String describe(MessageLog.Entry message) {
    byte[] bytes = message.bytes();
    return Quantities.format(message.nanos())
        + ": "
        + HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, SHOWN_BYTES))
        + (bytes.length > SHOWN_BYTES ? "..." : "");
  }
}
