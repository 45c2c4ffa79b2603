package org.frsim.system.board;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.frsim.core.EngineKind;
import org.frsim.core.device.Reset;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.ChipBoard;

/** Builds a board from any text, the way that a snapshot does, so no host file is at risk. */
public final class BoardFileTarget {
  private BoardFileTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try (ChipBoard board =
        new ChipBoard(
            BoardFiles.fromSnapshot(new String(input, ISO_8859_1)),
            EngineKind.INTERPRETER,
            false)) {
      board.machine().reset(Reset.PIN);
      board.machine().restore(board.machine().save());
      board.spec().portableText();
    } catch (BoardException refused) {
      // The one way in which a file may fail.
    }
  }
}
