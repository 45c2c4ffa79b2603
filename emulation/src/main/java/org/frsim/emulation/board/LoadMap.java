package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Hex;
import org.frsim.core.bus.Memory;
import org.jspecify.annotations.Nullable;

/** Maps an image's addresses to memories, before firmware has set up any chip select. */
final class LoadMap {
  private record Place(long start, Memory memory) {
    long end() {
      return start + memory.size();
    }
  }

  private final List<Place> places = new ArrayList<>();

  /** Where memories overlap, a run of bytes goes to the smallest one that contains its start. */
  void add(int address, Memory memory) {
    Place place = new Place(Integer.toUnsignedLong(address), memory);
    if (!isKnown(place)) {
      places.add(place);
      places.sort(Comparator.comparingInt(each -> each.memory().size()));
    }
  }

  /** This map, restricted to one memory. */
  LoadMap only(String memory) {
    LoadMap part = new LoadMap();
    places.stream().filter(place -> place.memory().name().equals(memory)).forEach(part.places::add);
    return part;
  }

  /** How many consecutive bytes, up to the length, lie in some memory. */
  int fitting(int address, int length) {
    long start = Integer.toUnsignedLong(address);
    long end = start;
    for (Place place = placeOf(end); place != null && end - start < length; place = placeOf(end)) {
      end = place.end();
    }
    return (int) Math.min(length, end - start);
  }

  void load(int address, byte[] bytes) {
    int fitting = fitting(address, bytes.length);
    if (fitting < bytes.length) {
      throw new BoardException(refusal(address + fitting));
    }
    for (int done = 0; done < bytes.length; ) {
      long at = Integer.toUnsignedLong(address) + done;
      Place place = Objects.requireNonNull(placeOf(at));
      int end = done + (int) Math.min(bytes.length - done, place.end() - at);
      place.memory().writeBytes((int) (at - place.start()), Arrays.copyOfRange(bytes, done, end));
      done = end;
    }
  }

  private boolean isKnown(Place place) {
    for (Place known : places) {
      if (known.start == place.start && known.memory.equals(place.memory)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Place placeOf(long address) {
    for (Place place : places) {
      if (address >= place.start() && address < place.end()) {
        return place;
      }
    }
    return null;
  }

  private String refusal(int address) {
    List<String> known =
        places.stream()
            .sorted(Comparator.comparingLong(Place::start))
            .map(
                place ->
                    place.memory().name()
                        + " "
                        + Hex.word((int) place.start())
                        + "-"
                        + Hex.word((int) place.end() - 1))
            .toList();
    return "address "
        + Hex.word(address)
        + " is outside the board's memory: "
        + String.join(", ", known);
  }
}
