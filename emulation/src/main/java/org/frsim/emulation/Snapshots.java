package org.frsim.emulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;
import org.frsim.core.state.StateException;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.link.Links;
import org.frsim.emulation.snapshot.DamagedFileException;
import org.frsim.emulation.snapshot.Snapshot;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.SymbolFile;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * Snapshots that carry their board. One from a file is untrusted: building its board opens no file
 * and loads no jar, unless the user names a board file too.
 */
public final class Snapshots {
  private static final String BOARD = "board";
  private static final String ACCURATE = "accurateTiming";
  private static final String HOST_CALLS = "hostCalls";
  private static final String STRICT = "strict";
  private static final String IGNORED_RULES = "ignoredRules";
  private static final String SYMBOLS = "symbols.";
  private static final String SYMBOL_FILE = "symbolFile.";
  private static final String SYMBOL_OFFSET = "symbolOffset.";
  private static final String ENTRY = "entry";
  private static final String ENTRY_FORCED = "entryForced";
  private static final String MISFIT = "the snapshot does not fit the board: ";
  private static final int MAX_SYMBOL_FILES = 64;

  /** A snapshot, with a name for messages. */
  public record Loaded(String name, Snapshot snapshot) {
    boolean hasAccurateTiming() {
      return flag(snapshot.setups().get(0), ACCURATE);
    }

    /** Builds its own boards in its own timing, with the rest of the settings as given. */
    public Emulation fork(BoardSettings settings) {
      return assemble(snapshot, settings, hasAccurateTiming(), false);
    }

    /** Builds the board of the settings if the user chose it, and otherwise its own. */
    Emulation build(BoardSettings settings, boolean boardChosen) {
      try {
        return assemble(snapshot, settings, settings.accurateTiming(), boardChosen);
      } catch (UsageException e) {
        throw new UsageException(name + ": " + e.getMessage(), e);
      }
    }
  }

  private Snapshots() {}

  /** The whole emulation, with what is in flight between its boards. */
  public static Snapshot take(Emulation emulation) {
    EmulationState state = emulation.save();
    Links links = emulation.links();
    if (links != null && emulation.boards().size() > 1) {
      state = new EmulationState(state.boards(), links.saveWithFarEnd());
    }
    return new Snapshot(setupsOf(emulation.boards()), state);
  }

  /** One board, without whatever it is connected to. */
  public static Snapshot take(EmulatedBoard board) {
    return new Snapshot(
        setupsOf(List.of(board)), EmulationState.ofOneBoard(board.machine().save()));
  }

  /** What builds the same boards again and finds their symbols. The first describes them all. */
  public static List<State> setupsOf(List<EmulatedBoard> boards) {
    String description =
        boards.size() == 1
            ? boards.get(0).boardText()
            : BoardSpec.portableText(
                boards.stream().map(board -> board.spec().orElseThrow()).toList());
    List<State> setups = new ArrayList<>();
    for (EmulatedBoard board : boards) {
      setups.add(setupOf(board, setups.isEmpty() ? description : ""));
    }
    return setups;
  }

  public static Loaded load(Path file) {
    try {
      return new Loaded(file.toString(), Snapshot.read(file));
    } catch (DamagedFileException e) {
      throw new UsageException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }

  public static Loaded load(String name, byte[] content) {
    try {
      return new Loaded(name, Snapshot.decode(content));
    } catch (DamagedFileException e) {
      throw new UsageException(name + ": " + e.getMessage(), e);
    }
  }

  /** Puts boards of the same kinds into the snapshot's state, or else leaves them as they were. */
  public static void restore(Emulation emulation, Snapshot snapshot) {
    List<EmulatedBoard> boards = emulation.boards();
    requireSameCount(boards, snapshot);
    EmulationState before = emulation.save();
    for (int i = 0; i < boards.size(); i++) {
      requireSameMemories(before.boards().get(i), snapshot.state().boards().get(i));
    }
    try {
      emulation.restore(snapshot.state());
    } catch (StateException e) {
      emulation.restore(before);
      throw new UsageException(MISFIT + e.getMessage(), e);
    }
    adoptPrograms(boards, snapshot);
  }

  /** Treats broken rules as the saved run did, which a replay needs to stop where that run did. */
  public static void adoptRules(EmulatedBoard board, State setup) {
    if (flag(setup, STRICT)) {
      board.machine().rules().setStrict(true);
    }
    for (String rule : text(setup, IGNORED_RULES).split(",", 1000)) {
      board.machine().rules().disable(rule);
    }
  }

  private static State setupOf(EmulatedBoard board, String description) {
    BoardSettings settings = board.settings();
    Map<String, Object> values = new LinkedHashMap<>();
    values.put(BOARD, description.getBytes(UTF_8));
    values.put(ACCURATE, settings.accurateTiming() ? 1L : 0L);
    values.put(HOST_CALLS, settings.semihosting() ? 1L : 0L);
    values.put(STRICT, settings.strict() ? 1L : 0L);
    List<String> ignored = settings.ignoredRules().stream().sorted().toList();
    values.put(IGNORED_RULES, String.join(",", ignored).getBytes(UTF_8));
    List<byte[]> files =
        board.program().images().stream()
            .flatMap(image -> image.fileWithSymbols().stream())
            .toList();
    for (int i = 0; i < files.size(); i++) {
      values.put(SYMBOLS + i, files.get(i));
    }
    List<SymbolFile> symbolFiles = board.program().symbolFiles();
    for (int i = 0; i < symbolFiles.size(); i++) {
      values.put(SYMBOL_FILE + i, symbolFiles.get(i).content());
      values.put(SYMBOL_OFFSET + i, (long) symbolFiles.get(i).offset());
    }
    EntryPoint entry = board.entryPoint();
    if (entry != null) {
      values.put(ENTRY, (long) entry.address());
      values.put(ENTRY_FORCED, entry.forced() ? 1L : 0L);
    }
    return new State(values);
  }

  private static Emulation assemble(
      Snapshot snapshot, BoardSettings chosen, boolean accurateTiming, boolean boardChosen) {
    State setup = snapshot.setups().get(0);
    BoardSettings settings =
        new BoardSettings(
            chosen.board(),
            chosen.engine(),
            accurateTiming,
            chosen.strict(),
            chosen.ignoredRules(),
            chosen.semihosting() && flag(setup, HOST_CALLS),
            chosen.hostDirectory(),
            chosen.privateFiles());
    List<EmulatedBoard> boards =
        boardChosen
            ? BoardFactory.build(settings, Program.NONE, null)
            : BoardFactory.fromText(text(setup, BOARD), settings);
    try {
      requireSameCount(boards, snapshot);
      for (int i = 0; i < boards.size(); i++) {
        restoreNew(boards.get(i).machine(), snapshot.state().boards().get(i), boardChosen);
      }
    } catch (UsageException e) {
      boards.forEach(EmulatedBoard::close);
      throw e;
    }
    adoptPrograms(boards, snapshot);
    return new Emulation(boards, snapshot.state().links());
  }

  /** The snapshot's own board needs no check, and a later release may give it more memories. */
  private static void restoreNew(Machine machine, State state, boolean boardChosen) {
    if (boardChosen) {
      requireSameMemories(machine.save(), state);
    }
    // The power-on that built this board never happened in the saved run.
    machine.rules().forget();
    try {
      machine.restore(state);
    } catch (StateException e) {
      throw new UsageException(MISFIT + e.getMessage(), e);
    }
  }

  private static void adoptPrograms(List<EmulatedBoard> boards, Snapshot snapshot) {
    for (int i = 0; i < boards.size(); i++) {
      EmulatedBoard board = boards.get(i);
      State setup = snapshot.setups().get(i);
      board.setProgram(symbolsOf(setup).withSourceDirectories(board.program().sourceDirectories()));
      board.setEntryPoint(
          setup.values().get(ENTRY) instanceof Long address
              ? new EntryPoint(address.intValue(), flag(setup, ENTRY_FORCED))
              : null);
    }
  }

  private static void requireSameCount(List<EmulatedBoard> boards, Snapshot snapshot) {
    int saved = snapshot.setups().size();
    if (boards.size() != saved) {
      throw new UsageException(
          "the snapshot holds "
              + (saved == 1 ? "one board" : saved + " boards")
              + ", not "
              + boards.size());
    }
  }

  /**
   * Checks that the snapshot is of this board by comparing memories. Other state may differ between
   * releases.
   */
  private static void requireSameMemories(State board, State saved) {
    for (String name : saved.differences(board)) {
      Object own = board.values().get(name);
      Object other = saved.values().get(name);
      if ((own instanceof Pages) != (other instanceof Pages)) {
        String where = own instanceof Pages ? "the board" : "the snapshot";
        throw new UsageException(MISFIT + "only " + where + " has " + Text.quoted(name));
      }
    }
  }

  /** Damage to the symbols never keeps a snapshot from running. */
  private static Program symbolsOf(State setup) {
    List<Image> images = new ArrayList<>();
    try {
      for (int i = 0;
          i < MAX_SYMBOL_FILES && setup.values().get(SYMBOLS + i) instanceof byte[] file;
          i++) {
        images.add(Image.parse("the snapshot's image " + i, file));
      }
      List<SymbolFile> symbolFiles = new ArrayList<>();
      for (int i = 0;
          i < MAX_SYMBOL_FILES
              && setup.values().get(SYMBOL_FILE + i) instanceof byte[] file
              && setup.values().get(SYMBOL_OFFSET + i) instanceof Long offset;
          i++) {
        symbolFiles.add(new SymbolFile("the snapshot's symbol file " + i, file, offset.intValue()));
      }
      return new Program(images).withSymbols(symbolFiles);
    } catch (ImageException e) {
      return Program.NONE;
    }
  }

  private static boolean flag(State setup, String name) {
    return Objects.equals(setup.values().get(name), 1L);
  }

  private static String text(State setup, String name) {
    return setup.values().get(name) instanceof byte[] bytes ? new String(bytes, UTF_8) : "";
  }
}
