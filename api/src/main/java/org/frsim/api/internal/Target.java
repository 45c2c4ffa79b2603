package org.frsim.api.internal;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.rules.Violation;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.semihosting.HostFiles;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/** A built board as frsim's own tools see it: the machine, and the program that was loaded. */
public final class Target implements AutoCloseable {
  private final String name;
  private final Machine machine;
  private final BoardSettings settings;
  private final HostFiles host;
  private final List<Runnable> closeActions = new ArrayList<>();
  private Program program;
  private @Nullable ChipBoard chip;
  private @Nullable Target stoppedNeighbour;
  private String neighboursMessage = "";

  Target(String name, Machine machine, BoardSettings settings, Program program, HostFiles host) {
    this.name = name;
    this.machine = machine;
    this.settings = settings;
    this.program = program;
    this.host = host;
  }

  public static Target of(Board board) {
    return SimulatedBoard.target(board);
  }

  public String name() {
    return name;
  }

  public Machine machine() {
    return machine;
  }

  /** Null on the hosted board. */
  public @Nullable ChipBoard chip() {
    return chip;
  }

  /** Null on a board without the MB91403's ports. */
  public @Nullable Pins pins() {
    return chip == null ? null : chip.pins();
  }

  /** The board without its host files, for {@link Assembly#fromText}. */
  public String boardText() {
    return chip == null ? HostedBoard.NAME : chip.spec().portableText();
  }

  void setChip(ChipBoard board) {
    chip = board;
    onClose(board::close);
  }

  public BoardSettings settings() {
    return settings;
  }

  public Program program() {
    return program;
  }

  /** Changes where symbols come from. It loads nothing. */
  public void setProgram(Program program) {
    this.program = program;
  }

  /** Whether there is an image, or a reset vector that a raw or backing file has put in place. */
  public boolean hasFirmware() {
    int pc = machine.cpu().pc;
    return !program.images().isEmpty() || (pc != 0 && pc != -2);
  }

  /** What the host call {@code read} gets from descriptor 0. */
  public void setHostInput(InputStream input) {
    host.setInput(input);
  }

  public void onClose(Runnable action) {
    closeActions.add(action);
  }

  /** Such as {@code pc 0x00010234 (main+0x12)}. */
  public String place(int pc) {
    Optional<String> symbol = program.symbols().describe(pc);
    return "pc " + Hex.word(pc) + (symbol.isPresent() ? " (" + symbol.get() + ")" : "");
  }

  public String describe(Violation violation) {
    return violation.rule().id()
        + " at "
        + place(violation.pc())
        + ": "
        + violation.detail()
        + " ["
        + violation.section()
        + "]";
  }

  /** Stops this board because another on its network has stopped. The message names that one. */
  public void stopFor(Target neighbour, Stop stop) {
    stoppedNeighbour = neighbour;
    neighboursMessage = stop.message();
    machine.stop(stop.reason(), stop.message());
  }

  /** The board whose firmware is behind one of this board's stops. */
  public Target causeOf(Stop stop) {
    return stoppedNeighbour != null && stop.message().equals(neighboursMessage)
        ? stoppedNeighbour
        : this;
  }

  public String describe(Stop stop) {
    if (!causeOf(stop).equals(this)) {
      return stop.message();
    }
    String at = " at " + place(stop.pc());
    return switch (stop.reason()) {
      case EXITED -> "the firmware exited with status " + stop.status();
      case TIME_LIMIT -> "the time limit was reached" + at;
      case INSTRUCTION_LIMIT -> "the instruction limit was reached" + at;
      case CRASHED -> "the firmware crashed" + at + ": " + stop.message();
      case RULE_BROKEN -> "the firmware broke a rule" + at + ": " + stop.message();
      case STUCK -> "the firmware stopped for good" + at + ": " + stop.message();
      case WAITING -> "the firmware is waiting for input" + at;
      case PAUSED, BREAKPOINT -> "the firmware was paused" + at;
    };
  }

  @Override
  public void close() {
    host.close();
    for (Runnable action : closeActions) {
      action.run();
    }
    closeActions.clear();
  }
}
