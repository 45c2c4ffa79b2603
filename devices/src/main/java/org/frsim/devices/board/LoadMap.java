package org.frsim.devices.board;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.bus.Memory;

/** Where an image's addresses lead before firmware has set up any chip select. */
final class LoadMap {
  private record Place(long start, Memory memory) {
    long end() {
      return start + memory.size();
    }
  }

  private final List<Place> places = new ArrayList<>();

  /** Where places overlap, the one added first takes the bytes. */
  void add(int address, Memory memory) {
    places.add(new Place(Integer.toUnsignedLong(address), memory));
  }

  void load(int address, byte[] bytes) {
    long start = Integer.toUnsignedLong(address);
    // The first pass changes nothing, so that a refused image leaves the board as it was.
    for (boolean storing : new boolean[] {false, true}) {
      for (int done = 0; done < bytes.length; ) {
        Place place = placeOf(start + done);
        int length = (int) Math.min(bytes.length - done, place.end() - (start + done));
        if (storing) {
          int offset = (int) (start + done - place.start());
          place.memory().writeBytes(offset, Arrays.copyOfRange(bytes, done, done + length));
        }
        done += length;
      }
    }
  }

  private Place placeOf(long address) {
    List<String> known = new ArrayList<>();
    for (Place place : places) {
      if (address >= place.start() && address < place.end()) {
        return place;
      }
      String range = Hex.word((int) place.start()) + "-" + Hex.word((int) place.end() - 1);
      known.add(place.memory().name() + " " + range);
    }
    throw new BoardException(
        "the board has no memory at "
            + Hex.word((int) address)
            + "; it has "
            + String.join(", ", known));
  }
}
