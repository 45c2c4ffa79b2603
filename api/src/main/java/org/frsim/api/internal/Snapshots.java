package org.frsim.api.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.api.FrsimException;
import org.frsim.api.Timing;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;
import org.frsim.core.state.StateException;
import org.frsim.debug.snapshot.DamagedFileException;
import org.frsim.debug.snapshot.Snapshot;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;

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
  private static final String MISFIT = "the snapshot does not fit the board: ";
  private static final int MAX_SYMBOL_FILES = 64;

  /** A snapshot from a file, whose name is for messages. */
  public record Loaded(String name, Snapshot snapshot) {
    public Timing timing() {
      return flag(snapshot.setup(), ACCURATE) ? Timing.ACCURATE : Timing.FAST;
    }

    /** The board of the settings is used if the user chose it, and the program if there is one. */
    public Target build(BoardSettings settings, boolean boardChosen, Program program) {
      try {
        Target target = assemble(snapshot, settings, settings.timing(), boardChosen);
        if (!program.images().isEmpty()) {
          target.setProgram(program);
        }
        return target;
      } catch (FrsimException e) {
        throw new FrsimException(name + ": " + e.getMessage(), e);
      }
    }
  }

  private Snapshots() {}

  public static Snapshot take(Target target) {
    return new Snapshot(setupOf(target), target.machine().save());
  }

  /** What builds the same board again and finds its symbols. */
  public static State setupOf(Target target) {
    BoardSettings settings = target.settings();
    Map<String, Object> values = new LinkedHashMap<>();
    values.put(BOARD, target.boardText().getBytes(UTF_8));
    values.put(ACCURATE, settings.timing() == Timing.ACCURATE ? 1L : 0L);
    values.put(HOST_CALLS, settings.hostCalls() ? 1L : 0L);
    values.put(STRICT, settings.strict() ? 1L : 0L);
    List<String> ignored = settings.ignoredRules().stream().sorted().toList();
    values.put(IGNORED_RULES, String.join(",", ignored).getBytes(UTF_8));
    List<byte[]> files =
        target.program().images().stream().flatMap(image -> image.elfFile().stream()).toList();
    for (int i = 0; i < files.size(); i++) {
      values.put(SYMBOLS + i, files.get(i));
    }
    return new State(values);
  }

  public static Loaded load(String name, byte[] content) {
    try {
      return new Loaded(name, Snapshot.decode(content));
    } catch (DamagedFileException e) {
      throw new FrsimException(name + ": " + e.getMessage(), e);
    }
  }

  /**
   * A new board in the snapshot's state. Its own board and timing replace those of the settings.
   */
  public static Target build(Snapshot snapshot, BoardSettings settings) {
    return assemble(snapshot, settings, new Loaded("", snapshot).timing(), false);
  }

  /** Puts a board of the same kind into the snapshot's state, or else leaves it as it was. */
  public static void restore(Target target, Snapshot snapshot) {
    requireSameMemories(target.machine().save(), snapshot.state());
    adopt(target, snapshot);
  }

  private static void adopt(Target target, Snapshot snapshot) {
    State before = target.machine().save();
    try {
      target.machine().restore(snapshot.state());
    } catch (StateException e) {
      target.machine().restore(before);
      throw new FrsimException(MISFIT + e.getMessage(), e);
    }
    target.setProgram(symbolsOf(snapshot.setup()));
  }

  /** Treats broken rules as the saved run did, which a replay needs to stop where that run did. */
  public static void adoptRules(Target target, State setup) {
    if (flag(setup, STRICT)) {
      target.machine().rules().setStrict(true);
    }
    for (String rule : text(setup, IGNORED_RULES).split(",", 1000)) {
      target.machine().rules().disable(rule);
    }
  }

  private static Target assemble(
      Snapshot snapshot, BoardSettings chosen, Timing timing, boolean boardChosen) {
    BoardSettings settings =
        new BoardSettings(
            chosen.board(),
            chosen.engine(),
            timing,
            chosen.strict(),
            chosen.ignoredRules(),
            chosen.hostCalls() && flag(snapshot.setup(), HOST_CALLS),
            chosen.hostDirectory());
    List<Target> targets =
        boardChosen
            ? Assembly.build(settings, Program.NONE)
            : List.of(Assembly.fromText(text(snapshot.setup(), BOARD), settings));
    try {
      if (targets.size() != 1) {
        throw new FrsimException("a snapshot holds one board, not " + targets.size());
      }
      // The snapshot's own board needs no check, and a later release may give it more memories.
      if (boardChosen) {
        restore(targets.get(0), snapshot);
      } else {
        adopt(targets.get(0), snapshot);
      }
    } catch (FrsimException e) {
      targets.forEach(Target::close);
      throw e;
    }
    return targets.get(0);
  }

  /** Other names may differ, as releases add state. Memories tell one board from another. */
  private static void requireSameMemories(State board, State saved) {
    for (String name : saved.differences(board)) {
      Object own = board.values().get(name);
      Object other = saved.values().get(name);
      if ((own instanceof Pages) != (other instanceof Pages)) {
        String where = own instanceof Pages ? "the board" : "the snapshot";
        throw new FrsimException(MISFIT + "only " + where + " has " + Text.quoted(name));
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
      return new Program(images);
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
