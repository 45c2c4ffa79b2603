package org.frsim.emulation.board;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.device.Reset;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.crypto.CryptoRule;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.YamlException;
import org.jspecify.annotations.Nullable;

/**
 * A board with an FR71 chip, built as its file says. Building opens no host file but a plug-in's
 * jar. To power it on, call {@link #loadRawFiles}, load its {@link #images}, call {@link
 * #readBackingFiles}, load the user's images, call {@link #writeBackingFiles}, and reset its
 * machine with {@link Reset#PIN}. Every failure is a {@link BoardException}.
 */
public final class ChipBoard implements AutoCloseable {
  private final BoardSpec spec;
  private final Chassis chassis;
  private final @Nullable Mb91403Blocks blocks;

  public ChipBoard(BoardSpec spec, EngineKind engine, boolean accurateTiming) {
    this.spec = spec;
    Node node = spec.node();
    try {
      boolean isMb91403 = BoardSpec.hasMb91403(node);
      long crystal = Values.hertz(node.get("crystal"), isMb91403 ? 10 : 1, 50);
      boolean external =
          node.find("boot")
              .map(boot -> boot.oneOf(List.of("internal", "external")).equals("external"))
              .orElse(false);
      chassis = new Chassis(crystal, external, engine, accurateTiming);
      if (!isMb91403) {
        refuseMb91403Sections(node);
      }
      blocks = isMb91403 ? new Mb91403Blocks(chassis, node) : null;
      StubRegisters.build(chassis, node);
      Memories.build(chassis, node);
      Plugins.build(chassis, blocks, node);
      if (external && !chassis.hasExternalBootPart()) {
        throw node.get("boot").error("booting externally needs a memory on chip select 6");
      }
      for (Node image : node.find("images").map(Node::list).orElse(List.of())) {
        chassis.images.add(new BoardSpec.Image(image.path(), null, image.where()));
      }
      node.find("ignore-rules").ifPresent(this::ignoreRules);
    } catch (YamlException e) {
      throw new BoardException(e);
    }
  }

  public BoardSpec spec() {
    return spec;
  }

  public Machine machine() {
    return chassis.machine;
  }

  public Backplane backplane() {
    return chassis.backplane;
  }

  /** The pins with their LEDs and buttons, or null on a chip without the MB91403's ports. */
  public @Nullable Pins pins() {
    return blocks == null ? null : blocks.gpio().pins();
  }

  /** The images that the board file names. */
  public List<BoardSpec.Image> images() {
    return List.copyOf(chassis.images);
  }

  /** Fills the memories that have a {@code raw} file. */
  public void loadRawFiles() {
    forEach(chassis.rawLoads, Runnable::run);
  }

  /** Joins flash and EEPROM to their files, whose contents replace what has been loaded. */
  public void readBackingFiles() {
    forEach(chassis.partFiles, PartFile::read);
  }

  /** Makes those files that are missing, and puts in each what has been loaded over it since. */
  public void writeBackingFiles() {
    forEach(chassis.partFiles, PartFile::write);
  }

  /** Puts part of an image where the board has these addresses once firmware has set it up. */
  public void load(int address, byte[] bytes) {
    load(null, address, bytes);
  }

  /** The same, but only into the named memory if there is one. */
  public void load(@Nullable String memory, int address, byte[] bytes) {
    loadMap(memory).load(address, bytes);
  }

  /** How many bytes from the address on, up to the length, {@link #load} would take. */
  public int fitting(@Nullable String memory, int address, int length) {
    return loadMap(memory).fitting(address, length);
  }

  /** Lets go of plug-ins' jars. */
  @Override
  public void close() {
    try {
      for (Closeable jar : chassis.jars) {
        jar.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private LoadMap loadMap(@Nullable String memory) {
    return memory == null ? chassis.loadMap : chassis.loadMap.only(memory);
  }

  private static void refuseMb91403Sections(Node node) {
    for (String section : Mb91403Blocks.SECTIONS) {
      if (node.find(section).isPresent()) {
        throw node.get(section)
            .error("'" + section + "' needs 'chip: mb91403'; for another chip, extend fr71");
      }
    }
  }

  private void ignoreRules(Node names) {
    List<String> known = new ArrayList<>();
    for (Rule[] rules : List.of(CoreRule.values(), ChipRule.values(), CryptoRule.values())) {
      Arrays.stream(rules).map(Rule::id).forEach(known::add);
    }
    names.list().forEach(name -> machine().rules().disable(name.oneOf(known)));
  }

  private static <T> void forEach(List<T> items, Consumer<T> step) {
    try {
      items.forEach(step);
    } catch (YamlException e) {
      throw new BoardException(e);
    }
  }
}
