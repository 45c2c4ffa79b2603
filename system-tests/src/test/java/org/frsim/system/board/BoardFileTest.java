package org.frsim.system.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.core.EngineKind;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.system.fuzz.Fuzzer;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardFileTest {
  private static final Path SCHEMA = Project.root().resolve("docs/board.schema.json");

  @TempDir Path scratch;

  private static List<Path> samples() throws IOException {
    List<Path> files = new ArrayList<>();
    for (String name : BoardFiles.BUILT_IN) {
      files.add(
          Project.root()
              .resolve("emulation/src/main/resources/org/frsim/emulation/board/" + name + ".yaml"));
    }
    Stream.of("sibling.yaml", "pair.yaml", "countdown/board.yaml")
        .forEach(name -> files.add(Project.root().resolve("docs/examples/" + name)));
    return files;
  }

  @Test
  void theSchemaAcceptsEverySampleAndRefusesMistakes() throws IOException {
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
            .getSchema(Files.readString(SCHEMA));
    for (Path sample : samples()) {
      assertThat(schema.validate(Files.readString(sample), InputFormat.YAML))
          .as(sample.toString())
          .isEmpty();
    }
    for (String wrong :
        List.of("cristal: 1", "leds: {a: {pin: PC1}}", "boards: {a: {boot: rom}}")) {
      assertThat(schema.validate(wrong, InputFormat.YAML)).as(wrong).isNotEmpty();
    }
  }

  /** The keys that frsim lists when it meets an unknown one are the schema's. */
  @ParameterizedTest
  @CsvSource({
    "memory,memories: {a: {x: 1}}", "register,registers: {a: {x: 1}}",
        "device,'devices: {a: {class: A, x: 1}}'",
    "i2cPart,i2c: {a: {x: 1}}", "led,leds: {a: {x: 1}}", "button,buttons: {a: {x: 1}}",
    "link,link: {x: 1}", "board,x: 1"
  })
  void theSchemaHasTheReadersKeys(String definition, String text) throws IOException {
    JsonNode properties =
        new ObjectMapper().readTree(SCHEMA.toFile()).at("/$defs/" + definition + "/properties");
    List<String> keys =
        new ArrayList<>(definition.equals("board") ? List.of("boards", "wires") : List.of());
    properties.fieldNames().forEachRemaining(keys::add);
    String file =
        Files.writeString(scratch.resolve("a.yaml"), "extends: mb91403\n" + text).toString();
    assertThatThrownBy(() -> new ChipBoard(BoardFiles.open(file), EngineKind.INTERPRETER, false))
        .isInstanceOfSatisfying(
            BoardException.class,
            e ->
                assertThat(e.getMessage().replaceFirst(".*Known: ", "").split(", ", -1))
                    .hasSameElementsAs(keys));
  }

  @Test
  void thePlugInExampleRunsItsFirmware() throws IOException {
    Path example = Project.root().resolve("docs/examples/countdown");
    String classPath = System.getProperty("java.class.path");
    Tool.of("javac", "-proc:none", "-cp", classPath, "-d", "out", example.resolve("Countdown.java"))
        .in(scratch)
        .run()
        .check();
    Tool.of("jar", "cf", "countdown.jar", "-C", "out", ".").in(scratch).run().check();
    Tool.of("fr30-elf-gcc", "-nostdlib", "-Wl,-Ttext=0xc0000,--section-start=.vectors=0xffc00")
        .with(example.resolve("firmware.s"), "-o", "firmware.elf")
        .in(scratch)
        .run()
        .check();
    Path board = Files.copy(example.resolve("board.yaml"), scratch.resolve("board.yaml"));
    Result run =
        Project.frsim("run", "--board", board, "--max-time", "1s", scratch.resolve("firmware.elf"))
            .run()
            .check();
    assertThat(run.out()).isEqualTo("the countdown expired\n".repeat(3));
    assertThat(run.err()).isEmpty();
  }

  @Test
  void aBoardFileBringsItsOwnFirmware() throws IOException {
    Files.copy(Project.demo("hello"), scratch.resolve("hello.elf"));
    Path file =
        Files.writeString(scratch.resolve("a.yaml"), "{extends: mb91403, images: [hello.elf]}");
    assertThat(Project.frsim("run", "--board", file).run().check().out())
        .isNotEmpty()
        .isEqualTo(Project.frsim("demo", "hello").run().out());

    Files.writeString(file, "extends: mb91403\nmemories:\n  ram: {image: hello.elf}");
    assertThat(Project.frsim("run", "--board", file).run().check(2).err())
        .contains("a.yaml:3: ", "hello.elf", "0x000c");
  }

  @Test
  void aCrashOfTheSecondBoardIsReportedWithThatBoardsState() throws IOException {
    Path file =
        Files.writeString(
            scratch.resolve("two.yaml"), "boards: {a: {extends: mb91403}, b: {extends: mb91403}}");
    assertThat(Project.frsim("demo", "hello", "--board", file).run().check(125).err())
        .startsWith("frsim: on the board b, the firmware crashed at pc 0x00000000")
        .contains("pc  0x00000000");
  }

  /** The crypto console sleeps until a line comes; the other board sends one, and exits. */
  @Test
  void boardsThatCanNeverWakeEachOtherHaveStoppedForGood() throws IOException {
    Files.copy(Project.demo("hello"), scratch.resolve("hello.elf"));
    Path file =
        Files.writeString(
            scratch.resolve("two.yaml"),
            """
            boards: {a: {extends: mb91403}, b: {extends: mb91403, images: [hello.elf]}}
            wires: [{from: a.uart0, to: b.uart0}]
            """);
    Result result = Project.frsim("demo", "crypto", "--board", file).run().check(125);
    assertThat(result.out()).startsWith("error: the commands are");
    assertThat(result.err()).contains("stopped for good");
  }

  @Test
  void fuzzing() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (Path sample : samples()) {
      seeds.add(Files.readAllBytes(sample));
    }
    seeds.add(BoardFiles.open("mb91403").portableText().getBytes(UTF_8));
    Fuzzer.run(BoardFileTarget.class, 1500, seeds, scratch);
  }
}
