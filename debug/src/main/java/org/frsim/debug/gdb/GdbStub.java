package org.frsim.debug.gdb;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.debug.history.Edit;
import org.frsim.debug.monitor.Monitor;
import org.frsim.debug.server.Protocol.Parting;
import org.jspecify.annotations.Nullable;

/** The GDB remote stub: answers the packets of one client. */
public final class GdbStub {
  private static final String OK = "OK";
  private static final String UNSUPPORTED = "";
  private static final String MALFORMED = "E01";
  private static final String REFUSED = "E0e";
  private static final String FEATURES = "qXfer:features:read:";
  private static final String DESCRIPTION = FEATURES + "target.xml:";
  private static final HexFormat HEX = HexFormat.of();

  private final Debugger debugger;
  private final Cpu cpu;
  private final TargetMemory memory;
  private final GdbThreads threads;
  private final Monitor monitor;
  private final Consumer<String> send;
  private final Consumer<String> log;
  private @Nullable Parting parting;

  /** {@code send} takes each packet for the client, and {@code log} messages for the user. */
  public GdbStub(Debugger debugger, Consumer<String> send, Consumer<String> log) {
    this.debugger = debugger;
    this.send = send;
    this.log = log;
    cpu = debugger.machine().cpu();
    memory = new TargetMemory(debugger);
    threads = new GdbThreads(debugger);
    monitor = Monitor.remote(debugger, this::print);
  }

  /** Takes a packet without its framing. */
  public void handle(String packet) {
    String reply;
    try {
      reply = packet.isEmpty() ? UNSUPPORTED : answer(packet);
    } catch (IllegalArgumentException e) {
      reply = MALFORMED;
    } catch (DebugException e) {
      reply = REFUSED;
    }
    if (reply != null) {
      send.accept(reply);
    }
  }

  /** Null while the client is still attached. */
  @Nullable Parting parting() {
    return parting;
  }

  private @Nullable String answer(String packet) {
    Fields fields = new Fields(packet, 1);
    return switch (packet.charAt(0)) {
      case '?' -> stopReply(debugger.lastHalt(), true);
      case 'g' -> String.join("", threads.registers());
      case 'G' -> writeRegisters(fields.restAsHex());
      case 'p' -> threads.registers().get(register(fields.lastNumber()));
      case 'P' -> writeRegister(register(fields.numberThen('=')), fields.restAsHex());
      case 'm' -> readMemory(fields.numberThen(','), fields.lastNumber());
      case 'M' -> writeMemory(fields.numberThen(','), fields.numberThen(':'), fields.restAsHex());
      case 'X' -> writeMemory(fields.numberThen(','), fields.numberThen(':'), fields.restAsBytes());
      case 'Z', 'z' -> setPoint(packet.charAt(0) == 'Z', fields);
      case 'c', 's' -> resume(packet.charAt(0), fields);
      case 'C', 'S' ->
          resume(
              packet.charAt(0),
              new Fields(packet, packet.contains(";") ? packet.indexOf(';') + 1 : packet.length()));
      case 'b' -> reverse(packet);
      case 'H' -> !packet.startsWith("Hg") || threads.select(packet.substring(2)) ? OK : MALFORMED;
      case 'T' -> threads.exists(packet.substring(1)) ? OK : MALFORMED;
      case 'D' -> part(Parting.DETACHED, OK);
      case 'k' -> part(Parting.ENDED, null);
      case 'v' -> vPacket(packet);
      case 'q', 'Q' -> query(packet);
      default -> packet.equals(PacketLink.OVERSIZED) ? MALFORMED : UNSUPPORTED;
    };
  }

  private String query(String packet) {
    if (packet.startsWith(FEATURES)) {
      return packet.startsWith(DESCRIPTION)
          ? describeTarget(new Fields(packet, DESCRIPTION.length()))
          : "E00";
    } else if (packet.startsWith("qRcmd,")) {
      return runMonitor(new Fields(packet, "qRcmd,".length()).restAsHex());
    } else if (packet.startsWith("qThreadExtraInfo,")) {
      return threads.describe(packet.substring("qThreadExtraInfo,".length()));
    } else if (packet.matches("qL[01].*")) {
      return threads.listForOldClient(packet.substring(2));
    }
    return switch (packet.split(":", 2)[0]) {
      case "qSupported" ->
          "PacketSize="
              + Integer.toHexString(PacketLink.MAX_PACKET_BYTES)
              + ";qXfer:features:read+;QStartNoAckMode+;ReverseStep+;ReverseContinue+";
      case "qAttached" -> "1";
      case "qC" -> threads.current();
      case "qfThreadInfo" -> threads.list(true);
      case "qsThreadInfo" -> threads.list(false);
      case "qOffsets" -> "Text=0;Data=0;Bss=0";
      case "qSymbol", "QStartNoAckMode" -> OK;
      default -> UNSUPPORTED;
    };
  }

  private @Nullable String vPacket(String packet) {
    if (packet.equals("vCont?")) {
      return "vCont;c;C;s;S";
    } else if (packet.startsWith("vCont")) {
      // Only the running thread can move, so the first action is taken to be the one for it.
      return packet.matches("(?s)vCont;[cCsS].*")
          ? resume(packet.charAt(6), new Fields("", 0))
          : MALFORMED;
    }
    return packet.startsWith("vKill") ? part(Parting.ENDED, OK) : UNSUPPORTED;
  }

  private @Nullable String part(Parting how, @Nullable String reply) {
    parting = how;
    return reply;
  }

  private static int register(int number) {
    if (number < 0 || number >= Reg.COUNT) {
      throw new IllegalArgumentException("no such register");
    }
    return number;
  }

  /**
   * R15 is an alias of SSP or USP, so only the registers that the client changed are written. PS
   * goes first, because it selects the stack.
   */
  private String writeRegisters(byte[] data) {
    if (data.length != 4 * Reg.COUNT) {
      return MALFORMED;
    } else if (!threads.isRunningSelected()) {
      return REFUSED;
    }
    List<Edit> edits = new ArrayList<>();
    for (int register = 0; register < Reg.COUNT; register++) {
      int value = ByteBuffer.wrap(data).getInt(4 * register);
      if (value != cpu.get(register)) {
        edits.add(register == Reg.PS ? 0 : edits.size(), Edit.register(register, value));
      }
    }
    edits.forEach(debugger::edit);
    return OK;
  }

  private String writeRegister(int register, byte[] value) {
    if (value.length != 4) {
      return MALFORMED;
    } else if (!threads.isRunningSelected()) {
      return REFUSED;
    }
    debugger.edit(Edit.register(register, ByteBuffer.wrap(value).getInt()));
    return OK;
  }

  private String readMemory(int address, int length) {
    long bounded = Math.min(Integer.toUnsignedLong(length), PacketLink.MAX_PACKET_BYTES / 2);
    return HEX.formatHex(memory.read(address, (int) bounded));
  }

  private String writeMemory(int address, int length, byte[] data) {
    memory.write(address, length, data);
    return OK;
  }

  private String setPoint(boolean insert, Fields fields) {
    int type = fields.numberThen(',');
    if (!TargetMemory.knowsType(type)) {
      return UNSUPPORTED;
    }
    int address = fields.number();
    // GDB 4.18 sends a software breakpoint without the length field.
    boolean omitsLength = fields.atEnd() && TargetMemory.isBreakpointType(type);
    memory.setPoint(insert, type, address, omitsLength ? 0 : fields.skip(',').number());
    return OK;
  }

  private String resume(char action, Fields address) {
    if (!address.atEnd()) {
      debugger.edit(Edit.register(Reg.PC, address.lastNumber()));
    }
    boolean step = action == 's' || action == 'S';
    return stopReply(debugger.go(step ? StepKind.INSTRUCTION : StepKind.CONTINUE), false);
  }

  private String reverse(String packet) {
    if (!packet.equals("bs") && !packet.equals("bc")) {
      return UNSUPPORTED;
    }
    return stopReply(
        debugger.goBack(packet.equals("bs") ? StepKind.INSTRUCTION : StepKind.CONTINUE), false);
  }

  private String stopReply(Halt halt, boolean repeated) {
    threads.selectRunning();
    return threads.addTo(causeOf(halt, repeated));
  }

  /** The numbers are GDB's signals: 2 INT, 4 ILL, 5 TRAP, 6 ABRT, 0x0b SEGV and 0x18 XCPU. */
  private String causeOf(Halt halt, boolean repeated) {
    Breakpoint hit = halt.breakpoint();
    if (hit != null && halt.access() != null) {
      String kind =
          hit.kind() == Breakpoint.Kind.READ
              ? "r"
              : hit.kind() == Breakpoint.Kind.ACCESS ? "a" : "";
      int start = hit.addresses().get(0);
      int address = halt.access().address() - start < 0 ? start : halt.access().address();
      return "T05" + kind + "watch:" + Integer.toHexString(address) + ";";
    }
    return switch (halt.kind()) {
      case INTERRUPTED -> repeated ? "S05" : "S02";
      case HISTORY_BEGINS -> "T05replaylog:begin;";
      case EXITED -> end("W" + HEX.toHexDigits((byte) halt.stop().status()));
      case LIMIT -> end("X18");
      case FAILED -> failure(halt, repeated);
      default -> "S05";
    };
  }

  private String end(String reply) {
    parting = Parting.ENDED;
    return reply;
  }

  private String failure(Halt halt, boolean repeated) {
    int word = debugger.machine().bus().peek(cpu.pc, 2);
    if (word == TargetMemory.BREAK_INSTRUCTION) {
      return "S05";
    } else if (!repeated) {
      log.accept(halt.failure());
    }
    if (halt.stop().reason() != Stop.Reason.CRASHED) {
      return "S06";
    }
    return Instruction.decode(word).operation == Operation.UNDEFINED ? "S04" : "S0b";
  }

  private static String describeTarget(Fields range) {
    StringBuilder xml =
        new StringBuilder("<?xml version=\"1.0\"?><!DOCTYPE target SYSTEM \"gdb-target.dtd\">");
    xml.append(
        "<target version=\"1.0\"><architecture>fr30</architecture><feature name=\"org.frsim.fr.cpu\">");
    for (int register = 0; register < Reg.COUNT; register++) {
      String type =
          switch (register) {
            case Reg.PC, Reg.RP -> "code_ptr";
            case Reg.FP, Reg.SP, Reg.SSP, Reg.USP, Reg.TBR -> "data_ptr";
            default -> "int32";
          };
      xml.append(
          "<reg name=\""
              + Reg.name(register)
              + "\" bitsize=\"32\" regnum=\""
              + register
              + "\" type=\""
              + type
              + "\"/>");
    }
    xml.append("</feature></target>");
    int start = (int) Math.min(Integer.toUnsignedLong(range.numberThen(',')), xml.length());
    int end = (int) Math.min(start + Integer.toUnsignedLong(range.lastNumber()), xml.length());
    return (end == xml.length() ? "l" : "m") + xml.substring(start, end);
  }

  private String runMonitor(byte[] command) {
    try {
      String line = new String(command, StandardCharsets.UTF_8).strip();
      // Scripts written for debug probes send these. The board is always halted between packets.
      switch (line) {
        case "halt" -> {}
        case "reset halt", "reset init" -> monitor.execute("reset");
        default -> monitor.execute(line);
      }
      return OK;
    } catch (DebugException e) {
      print(String.valueOf(e.getMessage()));
      return MALFORMED;
    }
  }

  /** Sends console output in short packets, because old clients have small buffers. */
  private void print(String line) {
    byte[] text = (line.replaceAll("[^\\t -~]", "?") + "\n").getBytes(StandardCharsets.US_ASCII);
    for (int at = 0; at < text.length; at += 128) {
      send.accept("O" + HEX.formatHex(text, at, Math.min(text.length, at + 128)));
    }
  }
}
