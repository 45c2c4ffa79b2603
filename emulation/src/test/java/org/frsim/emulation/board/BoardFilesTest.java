package org.frsim.emulation.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.devices.gpio.Led;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardFilesTest {
  private static final Path EXAMPLES = Path.of("../docs/examples");

  @TempDir Path directory;

  private BoardSpec write(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return BoardFiles.open(Files.writeString(directory.resolve(name), text).toString());
  }

  private static TestBoard build(BoardSpec spec) {
    return new TestBoard(spec, EngineKind.INTERPRETER, false);
  }

  private static List<String> memoriesOf(TestBoard test) {
    return test.bus.memories().stream().map(memory -> memory.name() + " " + memory.size()).toList();
  }

  @Test
  void aFileChangesAddsToAndTakesFromWhatItExtends() throws IOException {
    write(
        "sub/base.yaml",
        "{extends: mb91403, crystal: 20\u00a0MHz, images: [a.elf], memories: {ram: {size: 128K}}}");
    TestBoard test =
        build(
            write(
                "mine.yaml",
                "{extends: sub/base.yaml, memories: {dram: ~}, leds: {led0: ~, led1: {active: low}}}"));
    assertThat(test.board.spec().name()).isEqualTo("mine");
    assertThat(test.machine.cpuClock().hertz()).isEqualTo(10e6);
    assertThat(memoriesOf(test)).contains("rom 262144", "ram 131072").doesNotContain("dram 8192");
    assertThat(test.board.pins().leds())
        .containsExactly(new Led("led1", new Pin("PA1", 23), false, "red"));
    assertThat(test.board.images())
        .map(BoardSpec.Image::file)
        .containsExactly(directory.resolve("sub/a.elf"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "cristal: 16 MHz | unknown key 'cristal'; did you mean 'crystal'?",
        "memories: {rom: {sise: 1K}} | unknown key 'sise'; did you mean 'size'?",
        "memories: {rom: {type: flsh}} | unknown value 'flsh'; did you mean 'flash'?",
        "version: 2 | only version 1",
        "crystal: 60 MHz | a frequency from 10 MHz to 50 MHz",
        "crystal: 16,5 MHz | but found '16,5 MHz'",
        "boot: external | needs a memory on chip select 6",
        "memories: {x: {type: ram, size: 3K, chip-select: 6}} | a power of two",
        "memories: {x: {type: ram, size: 1K, chip-select: 3}} | taken by the MB91403's own blocks",
        "memories: {x: {type: ram, size: 1K, address: 0x41c00}} | overlaps what is already at 0x00040000",
        "memories: {x: {type: ram, size: 2K, address: 0xfffffc00}} | must lie between",
        "memories: {x: {type: ram, size: 256M, chip-select: 6}} | from 1 KiB to 128 MiB",
        "memories: {x: {type: sdram, size: 1M}} | 'chip-select' is missing",
        "memories: {x: {type: rom, size: 1M, chip-select: 6, image: a.elf}} | needs the 'address'",
        "memories: {x: {type: flash, size: 1M, chip-select: 6, width: 32}} | 8 or 16",
        "memories: {dma: {type: ram, size: 1K, chip-select: 6}} | the name 'dma' is taken",
        "memories: {ram: {file: ram.bin}} | only for flash",
        "memories: [rom] | expected keys with values",
        "registers: {x: {address: 0x481}} | taken by clock.STCR",
        "i2c: {x: {type: lm75, address: 0x48}} | 0x48",
        "i2c: {eeprom: {file: a}, x: {type: eeprom, address: 8, size: 32K, file: ./a}} | eeprom and x cannot share",
        "leds: {x: {pin: PC1}} | unknown pin 'PC1'",
        "link: {negotiate: false} | exactly one of 'modes'",
        "ignore-rules: [clock-limits] | did you mean 'clock-limit'?",
        "devices: {x: {class: Missing, address: 0x3000000}} | no class 'Missing'",
        "devices: {x: {class: java.lang.String, address: 0x3000000}} | does not implement",
        "devices: {x: {class: A, jar: a.jar, address: 0x3000000}} | cannot use 'a.jar'"
      })
  void aMistakeGetsItsFileLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> build(write("bad.yaml", "extends: mb91403\n\n" + line)))
        .isInstanceOf(BoardException.class)
        .hasMessageStartingWith(directory.resolve("bad.yaml") + ":3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void refusesUnknownBoardsAndCircles() {
    assertThatThrownBy(() -> BoardFiles.open("mb91430"))
        .hasMessageContaining("did you mean 'mb91403'?");
    assertThatThrownBy(() -> write("a.yaml", "extends: a.yaml")).hasMessageContaining("circle");
  }

  @Test
  void bootsFromExternalFlashAndLosesTheRomAndCs6() {
    TestBoard test = build(BoardFiles.open("mb91403-flash"));
    test.board.load(0xFFFF8, new byte[] {1});
    test.machine.reset(Reset.PIN);
    assertThat(test.bus.memories())
        .filteredOn(memory -> memory.read(0xFFFFC, 4) == TestBoard.ROM)
        .map(Memory::name)
        .containsExactly("flash");
    test.run("ldi:8 5,r1");
    assertThat(test.register(1)).isEqualTo(5);

    test.configure(0, 0, 0x5420, 0x2048);
    test.enable(6, 0x0200, 0x5420, 0x2048);
    assertThat(test.bus.peek(0x020F_FFFC, 4)).isZero();
  }

  @Test
  void aSiblingRunsAnImageLinkedForWhereItMovesItsFlash() {
    ChipBoard board =
        new ChipBoard(
            BoardFiles.open(EXAMPLES.resolve("sibling.yaml").toString()),
            EngineKind.INTERPRETER,
            false);
    String source =
        "ldi:32 0x640,r1; ldi:32 0x00406420,r0; st r0,@r1; ldi:32 0x3f000,r1; st r0,@r1; ld @r1,r2;"
            + "ldi:8 3,r1; stb r1,@r1; ldub @r1,r3; ldi:32 0x8000000,r1; sth r1,@r1; lduh @r1,r4;"
            + "ldi:32 0x40000,r1; jmp @r1";
    board.load(0x40_0000, Assembler.assemble(0x40_0000, source).bytes());
    board.load(0x40000, Assembler.assemble(0x40000, "end: bra end").bytes());
    board.load(0x4F_FFF8, new byte[] {1, 0, 0, 0, 0, 0x40, 0, 0});
    Machine machine = board.machine();
    machine.reset(Reset.PIN);
    assertThat(machine.run(Long.MAX_VALUE, 100).pc()).isEqualTo(0x40000);
    assertThat(List.of(2, 3, 4)).map(machine.cpu()::get).containsExactly(0x00406420, 3, 0xA5);
    assertThat(machine.rules().violations()).isEmpty();
    assertThat(machine.devices()).map(DeviceContext::name).contains("uart0").doesNotContain("lan");
  }

  @Test
  void severalBoardsKnowTheirWires() {
    List<BoardSpec> boards = BoardFiles.openAll(EXAMPLES.resolve("pair.yaml").toString());
    assertThat(boards).map(BoardSpec::name).containsExactly("left", "right");
    assertThat(boards.get(1).wires()).map(BoardWire::toBoard).containsExactly("left");
    assertThat(boards.get(0).wires())
        .map(wire -> wire.outputPort() + ">" + wire.inputPort())
        .containsExactly("uart1.tx>uart1.rx", "gpio.out>gpio.in");
    BoardWire pin = boards.get(0).wires().get(1);
    assertThat(pin.carry(Pins.message(new Pin("PA0", 22), true)))
        .isEqualTo(Pins.message(new Pin("INT7", 27), true));
    assertThat(pin.carry(Pins.message(new Pin("PA1", 23), true))).isNull();
  }

  @Test
  void boardsCannotInheritOneFlashFile() throws IOException {
    write("base.yaml", "{extends: mb91403-expanded, memories: {flash: {file: flash.bin}}}");
    assertThatThrownBy(
            () -> write("two.yaml", "boards: {a: {extends: base.yaml}, b: {extends: base.yaml}}"))
        .hasMessageEndingWith("base.yaml:1: a.flash and b.flash cannot share the file 'flash.bin'");
  }

  /** PHY register 5 shows the partner's modes from bit 5 up, and register 1 the link in bit 2. */
  @ParameterizedTest
  @CsvSource({"'modes: [full-10]',5,0x01E0,0x0040", "cable: in,1,4,4", "cable: out,1,4,0"})
  void theLinkIsAsTheFileSays(String link, int register, int mask, int expected) {
    TestBoard test = TestBoard.of("{extends: mb91403, link: {" + link + "}}").withExampleAreas();
    test.bus.write(0x0110_0028, 4, register << 8 | 1);
    test.step(10_000);
    assertThat(test.bus.read(0x0110_0030, 4) & mask).isEqualTo(expected);
  }

  @Test
  void filesAreOpenedOnlyWhenAskedAndNeverFromASnapshot() throws IOException {
    Files.write(directory.resolve("boot.bin"), new byte[] {7});
    BoardSpec spec =
        write(
            "a.yaml",
            "{extends: mb91403-expanded, memories: {flash: {raw: boot.bin, file: flash.bin}}}");
    TestBoard original = build(spec);
    assertThat(directory.resolve("flash.bin")).doesNotExist();
    original.board.loadRawFiles();
    original.board.readBackingFiles(false);
    original.board.stageBackingFiles();
    original.board.commitBackingFiles();
    assertThat(Files.readAllBytes(directory.resolve("flash.bin")))
        .startsWith(7, 0xFF)
        .hasSize(2 << 20);

    assertThat(spec.portableText()).doesNotContain(".bin");
    TestBoard rebuilt = build(BoardFiles.fromSnapshot(spec.portableText()));
    rebuilt.machine.restore(original.machine.save());
    assertThat(rebuilt.machine.save().differences(original.machine.save())).isEmpty();
    for (String naming :
        List.of("extends: a.yaml", "{extends: mb91403-expanded, memories: {flash: {file: x}}}")) {
      assertThatThrownBy(() -> TestBoard.of(naming)).hasMessageContaining("cannot name the file");
    }
    assertThatThrownBy(
            () -> TestBoard.of("{extends: mb91403, devices: {x: {class: A, address: 0x3000000}}}"))
        .hasMessageContaining("only a board file may load");
  }

  @Property(tries = 150, seed = "1")
  void aDamagedFileIsBuiltOrRefusedWithItsPlace(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] text = BoardFiles.open("mb91403").portableText().replace("\"", "").getBytes(UTF_8);
    for (int i = random.nextInt(3); i >= 0; i--) {
      text[random.nextInt(text.length)] = text[random.nextInt(text.length)];
    }
    try {
      ChipBoard board =
          new ChipBoard(
              BoardFiles.fromSnapshot(new String(text, UTF_8)), EngineKind.INTERPRETER, false);
      assertThat(BoardFiles.fromSnapshot(board.spec().portableText()).portableText())
          .isEqualTo(board.spec().portableText());
    } catch (BoardException e) {
      assertThat(e).hasMessageStartingWith("the saved board:1: ");
    }
  }
}
