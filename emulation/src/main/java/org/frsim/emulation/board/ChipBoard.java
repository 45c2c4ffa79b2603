package org.frsim.emulation.board;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.device.Reset;
import org.frsim.core.rules.Rule;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.connector.AnalogConnector;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.YamlException;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A board with a chip, built as its file says. Building opens no host file but a plug-in's jar. To
 * power it on, call {@link #loadRawFiles}, load its {@link #images}, call {@link
 * #readBackingFiles}, load the user's images, call {@link #stageBackingFiles}, and reset its
 * machine with {@link Reset#PIN}. Every failure is a {@link BoardException}.
 */
public final class ChipBoard implements AutoCloseable {
  private final BoardSpec spec;
  private final BoardLayout layout;

  public ChipBoard(BoardSpec spec, EngineKind engine, boolean accurateTiming) {
    this.spec = spec;
    Node node = spec.node();
    try {
      BlockChanges changes = new BlockChanges(BoardSpec.unchangedChipOf(node), node);
      ChipDescription chip = changes.chip();
      long crystal = Values.hertz(node.get("crystal"), chip.clocks().crystal());
      String boot =
          node.find("boot")
              .map(mode -> mode.oneOf(List.of("internal", "external", "serial")))
              .orElse("internal");
      boolean external = boot.equals("external");
      int bootPin = chip.buses().externalBootChipSelect();
      if (external && bootPin == Block.NONE) {
        throw node.get("boot").error("the chip '" + chip.name() + "' has no external boot mode");
      }
      layout =
          new BoardLayout(
              Values.built(
                  node.find("devices").orElse(node),
                  () -> Chips.build(chip, crystal, engine, accurateTiming)),
              external);
      changes.checkAddresses(layout);
      node.find("cpu").ifPresent(this::selectCpu);
      warnOfEmptyRemovals(node);
      if (boot.equals("serial")) {
        Values.apply(node.get("boot"), () -> Chips.selectSerialBoot(layout.backplane));
      }
      node.find("analog").ifPresent(this::setAnalogInputs);
      PinParts.build(layout, node);
      node.find("link").ifPresent(link -> LinkSettings.build(layout, link));
      SerialLines.build(backplane().connectors(), spec);
      I2cParts.build(layout, node);
      StubRegisters.build(layout, node);
      Memories.build(layout, node);
      Plugins.build(layout, node);
      layout.addBlockMemories();
      if (external && !layout.hasExternalBootPart()) {
        throw node.get("boot").error("booting externally needs a memory on chip select " + bootPin);
      }
      for (Node image : node.find("images").map(Node::list).orElse(List.of())) {
        layout.images.add(new BoardSpec.Image(image.path(), null, image.where()));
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
    return layout.machine;
  }

  public Backplane backplane() {
    return layout.backplane;
  }

  /** The pins with their LEDs and buttons, or null on a chip without ports. */
  public @Nullable Pins pins() {
    return backplane().connectors().pins();
  }

  /**
   * What is doubtful in the board file, each with its file and line. The board works all the same.
   */
  public List<String> warnings() {
    return List.copyOf(layout.warnings);
  }

  /** The names of its plug-in devices, with which their ports' names start. */
  public List<String> pluginNames() {
    return List.copyOf(layout.pluginNames);
  }

  /** The images that the board file names. */
  public List<BoardSpec.Image> images() {
    return List.copyOf(layout.images);
  }

  /** Fills the memories that have a {@code raw} file. */
  public void loadRawFiles() {
    forEach(layout.rawLoads, Runnable::run);
  }

  /**
   * Fills flash and EEPROM from their files, over what has been loaded.
   *
   * @param privateCopies if true the files are only read; else they are locked and kept up to date
   */
  public void readBackingFiles(boolean privateCopies) {
    forEach(layout.partFiles, file -> file.read(privateCopies));
  }

  /** Notes what has been loaded since, for {@link #commitBackingFiles}. It changes no file. */
  public void stageBackingFiles() {
    forEach(layout.partFiles, PartFile::stage);
  }

  /** Creates those files that are missing, and puts in each what was staged. */
  public void commitBackingFiles() {
    forEach(layout.partFiles, PartFile::commit);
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

  /** Releases the flash and EEPROM files, and closes plug-ins' jars. */
  @Override
  public void close() {
    try {
      for (PartFile file : layout.partFiles) {
        file.close();
      }
      for (Closeable jar : layout.jars) {
        jar.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private LoadMap loadMap(@Nullable String memory) {
    return memory == null ? layout.loadMap : layout.loadMap.only(memory);
  }

  private void warnOfEmptyRemovals(Node board) {
    for (Node.Entry section : board.entries()) {
      if (BoardSpec.SECTIONS.contains(section.name())) {
        for (Node.Entry part : section.value().entries()) {
          if (part.value().isNull() && !BoardFiles.isBlock(board, section, part)) {
            layout.warn(
                part.key(),
                "there is no "
                    + Spelling.quoted(part.name())
                    + " in '"
                    + section.name()
                    + "' to remove");
          }
        }
      }
    }
  }

  private void selectCpu(Node name) {
    if (name.oneOf(List.of("standard", "fr80")).equals("fr80")) {
      Cpu cpu = machine().cpu();
      cpu.setModel(cpu.model().withBitSearch());
    }
  }

  private void setAnalogInputs(Node levels) {
    AnalogConnector analog = backplane().connectors().analog();
    if (analog == null) {
      throw levels.error("'analog' needs a chip with analogue inputs");
    }
    for (Node.Entry input : levels.entries()) {
      if (!input.value().isNull()) {
        Values.apply(input.value(), () -> analog.set(input.name(), input.value().text()));
      }
    }
  }

  private void ignoreRules(Node names) {
    List<String> known = Chips.ALL_RULES.stream().map(Rule::id).toList();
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
