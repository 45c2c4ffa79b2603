package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Section;

/** One image's debug sections, the damage found in them, and what reading them may still cost. */
final class Sections {
  private static final int MAX_PROBLEMS = 20;

  /** Entries refer to one another freely, so a small file could otherwise cost without bound. */
  private static final long MAX_COST_BYTES = 256 << 20;

  private static final int OBJECT_BYTES = 96;

  private final Image image;
  private final List<String> problems = new ArrayList<>();
  private final Map<String, byte[]> contents = new HashMap<>();
  private final RangeMap<Section> memory = new RangeMap<>();
  private long cost;

  Sections(Image image) {
    this.image = image;
    for (Section section : image.sections()) {
      memory.put(new Range(section.address(), section.address() + section.size()), section);
    }
  }

  synchronized Cursor open(String name) {
    return new Cursor(name, contents.computeIfAbsent(name, this::load));
  }

  /** The linker leaves the entries of code that it discards, with addresses near 0. */
  boolean isInProgram(int address) {
    return memory.at(address).isPresent();
  }

  /** Accounts for one more object. */
  void spend() {
    spend(OBJECT_BYTES);
  }

  String spendOn(String text) {
    spend(OBJECT_BYTES + text.length());
    return text;
  }

  /** Does one part of the reading. If that is damaged it notes why, and the rest can go on. */
  synchronized void attempt(Runnable part) {
    try {
      part.run();
    } catch (DwarfException e) {
      note(image.name() + ", " + e.getMessage());
    }
  }

  synchronized List<String> problems() {
    return List.copyOf(problems);
  }

  private void spend(int bytes) {
    cost += bytes;
    if (cost > MAX_COST_BYTES) {
      throw new DwarfException(
          "debug information: it needs more than the limit of " + (MAX_COST_BYTES >> 20) + " MiB");
    }
  }

  private byte[] load(String name) {
    try {
      return image.sectionBytes(name);
    } catch (ImageException e) {
      note(String.valueOf(e.getMessage()));
      return new byte[0];
    }
  }

  private void note(String problem) {
    if (problems.size() < MAX_PROBLEMS && !problems.contains(problem)) {
      problems.add(problem);
    }
  }
}
