package org.frsim.debug.gdb;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import org.frsim.core.isa.Reg;
import org.frsim.debug.Debugger;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.tasks.Task;

/** Answers the packets about threads. A thread's ID is its task's number. */
final class GdbThreads {
  private static final HexFormat HEX = HexFormat.of();
  private static final int THREADS_PER_PACKET = 32;
  private static final int OLD_ID_DIGITS = 16;

  private final Debugger debugger;

  /** The thread whose registers the client reads, or 0 for the running one. */
  private int selected;

  private int listed;

  GdbThreads(Debugger debugger) {
    this.debugger = debugger;
  }

  /** Selects by an ID, where 0 and -1 mean any thread. False if there is no such thread. */
  boolean select(String id) {
    boolean any = id.equals("0") || id.equals("-1");
    if (any || exists(id)) {
      selected = any ? 0 : Integer.parseInt(id, 16);
      return true;
    }
    return false;
  }

  /** After a stop, the thread that stopped is selected. */
  void selectRunning() {
    selected = 0;
  }

  boolean exists(String id) {
    return debugger.tasks().numbered(Long.parseLong(id, 16)).isPresent();
  }

  boolean isRunningSelected() {
    return selected == 0 || selected == debugger.tasks().runningNumber();
  }

  /**
   * The selected thread's registers in hexadecimal, with {@code x} for those that are not known.
   */
  List<String> registers() {
    CallFrame frame =
        isRunningSelected()
            ? CallFrame.of(debugger.machine().cpu())
            : debugger.tasks().numbered(selected).map(Task::frame).orElse(null);
    List<String> values = new ArrayList<>();
    for (int register = 0; register < Reg.COUNT; register++) {
      OptionalInt value = frame == null ? OptionalInt.empty() : frame.register(register);
      values.add(value.isPresent() ? HEX.toHexDigits(value.getAsInt()) : "xxxxxxxx");
    }
    return values;
  }

  String current() {
    return "QC" + Integer.toHexString(debugger.tasks().runningNumber());
  }

  /** Names the thread in a stop reply, once there is more than one. */
  String addTo(String stopReply) {
    boolean signal = stopReply.startsWith("S") || stopReply.startsWith("T");
    if (!signal || !debugger.tasks().hasSwitched()) {
      return stopReply;
    }
    String id = Integer.toHexString(debugger.tasks().runningNumber());
    return "T" + stopReply.substring(1) + "thread:" + id + ";";
  }

  /** The reply to {@code qfThreadInfo} if it is the first, or else to {@code qsThreadInfo}. */
  String list(boolean first) {
    listed = first ? 0 : listed;
    List<String> ids =
        debugger.tasks().list().stream()
            .skip(listed)
            .limit(THREADS_PER_PACKET)
            .map(task -> Integer.toHexString(task.number()))
            .toList();
    listed += ids.size();
    return ids.isEmpty() ? "l" : "m" + String.join(",", ids);
  }

  /** GDB 4.18 asks with {@code qL}: a flag for the first request, a count and the last ID. */
  String listForOldClient(String request) {
    if (request.length() != 3 + OLD_ID_DIGITS) {
      throw new IllegalArgumentException("not a request for threads");
    }
    String lastId = request.substring(3);
    long after = request.charAt(0) == '1' ? 0 : Long.parseUnsignedLong(lastId, 16);
    List<Task> rest =
        debugger.tasks().list().stream().filter(task -> task.number() > after).toList();
    // Such a client has a buffer of 400 bytes.
    int count = Math.min(rest.size(), Math.min(HexFormat.fromHexDigits(request, 1, 3), 16));
    StringBuilder reply = new StringBuilder("qM" + HEX.toHexDigits((byte) count));
    reply.append(count == rest.size() ? '1' : '0').append(lastId);
    rest.subList(0, count).forEach(task -> reply.append(HEX.toHexDigits((long) task.number())));
    return reply.toString();
  }

  /** The reply to {@code qThreadExtraInfo}. */
  String describe(String id) {
    Task task =
        debugger
            .tasks()
            .numbered(Long.parseLong(id, 16))
            .orElseThrow(() -> new IllegalArgumentException("no such thread"));
    return HEX.formatHex((task.name() + ", " + task.state()).getBytes(StandardCharsets.UTF_8));
  }
}
