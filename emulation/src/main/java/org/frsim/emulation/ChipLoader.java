package org.frsim.emulation;

import java.util.ArrayList;
import java.util.List;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.Segment;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** Fills a chip board's memories. */
final class ChipLoader {
  private ChipLoader() {}

  /**
   * Loads the board file's images, then its flash and EEPROM files, then the user's program, each
   * over what came before. Returns the program whose symbols apply.
   */
  static Program load(ChipBoard board, Program program, boolean privateFiles) {
    List<Image> images = new ArrayList<>(program.images());
    board.loadRawFiles();
    for (BoardSpec.Image named : board.images()) {
      try {
        Image image = Image.read(named.file().toString());
        load(board, named.memory(), image.segments());
        if (isApart(image, images)) {
          images.add(image);
        }
      } catch (ImageException e) {
        throw new UsageException(named.where() + ": " + Text.cause(e));
      }
    }
    board.readBackingFiles(privateFiles);
    load(board, null, program.segments());
    board.stageBackingFiles();
    return images.size() == program.images().size() ? program : new Program(images);
  }

  private static boolean isApart(Image image, List<Image> others) {
    List<Image> all = new ArrayList<>(others);
    all.add(image);
    try {
      return !new Program(all).images().isEmpty();
    } catch (ImageException overlap) {
      return false;
    }
  }

  private static void load(ChipBoard board, @Nullable String memory, List<Segment> segments) {
    for (Segment segment : segments) {
      try {
        board.load(memory, segment.address(), segment.bytes());
      } catch (BoardException e) {
        int fitting = board.fitting(memory, segment.address(), segment.bytes().length);
        throw new ImageException(segment.origin(segment.address() + fitting), Text.cause(e));
      }
    }
  }
}
