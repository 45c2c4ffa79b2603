package org.frsim.app.registers;

import java.util.List;
import java.util.Locale;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.core.device.DeviceContext;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.emulation.BoardFactory;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.support.Spelling;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** {@code frsim registers}: prints a board's registers for a compiler or a debugger. */
public final class RegistersCommand implements Command {
  private static final List<String> FORMATS = List.of("header", "svd");

  private final Console console;
  private final Option board =
      Option.value(
              "--board",
              "NAME|FILE",
              "A built-in board or a board file. Default: " + BoardFiles.DEFAULT + ".")
          .reading();
  private final Option select =
      Option.value(
          "--select", "NAME", "Of several boards, the one to describe. Default: the first.");

  public RegistersCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "Print a board's registers as a C header or an SVD file.",
        "FORMAT",
        "header for C and assembly, or svd for debuggers and IDEs.",
        1,
        1);
  }

  @Override
  public List<Option> options() {
    return List.of(board, select);
  }

  @Override
  public int execute(List<String> operands) {
    String format = operands.get(0).toLowerCase(Locale.ROOT);
    if (!FORMATS.contains(format)) {
      throw new UsageException(Spelling.unknown("format", operands.get(0), FORMATS));
    }
    String name = board.text(BoardFiles.DEFAULT);
    if (name.equals(HostedBoard.NAME)) {
      throw board.wrong("the board hosted has no registers");
    }
    try (ChipBoard built = BoardFactory.forInspection(selected(BoardFiles.openAll(name)))) {
      ChipDescription chip = built.backplane().chip();
      List<DeviceContext> devices = built.machine().devices();
      String text = format.equals("svd") ? SvdFile.of(chip, devices) : CHeader.of(chip, devices);
      console.print(text.stripTrailing());
    } catch (BoardException e) {
      throw Text.unusable(e);
    }
    return 0;
  }

  private BoardSpec selected(List<BoardSpec> boards) {
    for (BoardSpec spec : boards) {
      if (!select.isSet() || spec.name().equalsIgnoreCase(select.text())) {
        return spec;
      }
    }
    throw select.wrong(
        Spelling.unknown("board", select.text(), boards.stream().map(BoardSpec::name).toList()));
  }
}
