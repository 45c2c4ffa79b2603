package org.frsim.images.dwarf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Samples;
import org.frsim.images.Segment;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Location;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values come from sample.c, and from objdump's and readelf's view of its images. */
class DwarfReaderTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5})
  void knowsGlobalsAndTheirTypes(int version) {
    DebugInfo info = sample(version);
    assertThat(info.globals())
        .extracting(global -> global.name() + ": " + global.type())
        .containsExactly(
            "handler: int (*)(int, ...)",
            "head: struct node",
            "names: const char * const [2]",
            "total: volatile int",
            "vectors: void (* const [2])(void)");
    Type node = info.type("struct node").orElseThrow();
    assertThat(node.size()).isEqualTo(16);
    assertThat(node.members())
        .extracting(
            Type.Member::name,
            m -> m.type().toString(),
            m -> 8 * m.offset() + m.bitOffset(),
            Type.Member::bitSize)
        .containsExactly(
            tuple("next", "struct node *", 0, 0),
            tuple("low", "unsigned int", 32, 3),
            tuple("high", "unsigned int", 35, 9),
            tuple("grid", "byte [2][3]", 48, 0),
            tuple("", "union {...}", 96, 0));
    assertThat(node.members().get(0).type().target()).isSameAs(node);
    assertThat(info.type("byte").orElseThrow().resolved().kind())
        .isEqualTo(Type.Kind.UNSIGNED_CHAR);
    assertThat(info.type("enum mode").orElseThrow().isSigned()).isTrue();
    assertThat(info.enumerator("IDLE").orElseThrow().value()).isEqualTo(-1);
    assertThat(info.enumerator("BUSY").orElseThrow().value()).isEqualTo(200);
    assertThat(locate(info, "head", 0)).isEqualTo(new Location.InMemory(0x40000));
    assertThat(info.problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5})
  void knowsScopesAndInlinedCalls(int version) {
    DebugInfo info = sample(version);
    assertThat(info.functions()).extracting(Scope::name).containsExactlyInAnyOrder("sum", "start");
    assertThat(info.instancesOf("sum").get(0).variables())
        .extracting(variable -> variable.name() + (variable.isParameter() ? "*" : ""))
        .containsExactly("count*", "wide*", "third*", "on_stack*", "calls", "result");
    Line multiply = info.breakpointLines("sample.c", 17).get(0);
    Scope square = info.scopeAt(multiply.address()).orElseThrow().function();
    assertThat(square.kind()).isEqualTo(Scope.Kind.INLINED);
    assertThat(square.name()).isEqualTo("square");
    assertThat(square.parent().function().name()).isEqualTo("sum");
    assertThat(variable(info, "value", multiply.address())).isPresent();
    assertThat(variable(info, "result", multiply.address())).as("the caller's").isEmpty();
    assertThat(variable(info, "i", info.breakpointLines("sample.c", 26).get(0).address()))
        .isPresent();
    assertThat(variable(info, "i", info.breakpointLines("sample.c", 28).get(0).address()))
        .isEmpty();
    if (version > 2) {
      assertThat(square.callFile() + ":" + square.callLine()).isEqualTo("/src/sample.c:25");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void followsOptimizedVariablesAround(int version) {
    DebugInfo info = sample(version);
    assertThat(locate(info, "count", 0xc0426)).isEqualTo(new Location.InRegister(4));
    assertThat(locate(info, "count", 0xc0428)).isEqualTo(new Location.Unavailable("optimized out"));
    assertThat(locate(info, "i", 0xc0402).read(new FakeFrame(0), 4)).contains(new byte[4]);
    assertThat(locate(info, "i", 0xc0418)).isEqualTo(new Location.InRegister(1));
    assertThat(locate(info, "on_stack", 0xc0400)).isEqualTo(new Location.InMemory(FakeFrame.CFA));
    assertThat(locate(info, "calls", 0xc0400)).isEqualTo(new Location.InMemory(0x40010));
  }

  @Test
  void findsTheFrameBaseOfDwarf2InAList() {
    assertThat(locate(sample(2), "on_stack", 0xc0402)).isEqualTo(new Location.InMemory(0xf00 + 4));
    assertThat(locate(sample(2), "on_stack", 0xc0424)).isEqualTo(new Location.InMemory(0xe00 + 12));
  }

  @ParameterizedTest
  @CsvSource({
    "sample.c, 20, 0xc0424", // after the prologue
    "/elsewhere/sample.c, 23, 0xc0438", // a blank line
    "C:\\src\\sample.c, 24, 0xc0438", // the first of its two stretches
    "sample.c, 32, 0xc04ec", // discarded by the linker
  })
  void placesBreakpoints(String file, int line, int address) {
    assertThat(sample(2).breakpointLines(file, line))
        .extracting(Line::address)
        .containsExactly(address);
  }

  @Test
  void findsNothingOutsideTheProgram() {
    assertThat(sample(2).breakpointLines("ample.c", 20)).isEmpty();
    assertThat(sample(2).breakpointLines("sample.c", 99)).isEmpty();
    assertThat(sample(2).lines().at(2)).isEmpty();
    assertThat(sample(2).lines().at(0xc0546)).isEmpty();
    assertThat(new Program(List.of(Samples.image("dwarf5.hex"))).debugInfo().functions()).isEmpty();
  }

  @Test
  void keepsTheLinesWhenTheEntriesAreDamaged() {
    byte[] elf = Samples.bytes("dwarf5.elf");
    Arrays.fill(elf, 0x2100, 0x2200, (byte) 0x7f);
    DebugInfo info = of(elf);
    assertThat(info.functions()).isEmpty();
    assertThat(info.lines().at(0xc0410).orElseThrow().line()).isEqualTo(17);
    assertThat(info.problems()).singleElement().asString().startsWith("a.elf, .debug_");
  }

  @Test
  void stopsAtItsLimitWhenAFewBytesPromiseEndlessNames() {
    byte[] elf = Samples.bytes("dwarf5.elf");
    int directoryFormats = 0x2611 + 30;
    byte[] billionsOfEmptyNames = {0, -1, -1, -1, -1, 0x7f};
    System.arraycopy(billionsOfEmptyNames, 0, elf, directoryFormats, billionsOfEmptyNames.length);
    DebugInfo info = of(elf);
    assertThat(info.lines().all()).isEmpty();
    assertThat(info.problems()).singleElement().asString().contains("limit of 256 MiB");
  }

  @Property(seed = "1", tries = 1500)
  void damageNeverThrowsOrChangesWhatIsLoaded(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] elf = Samples.bytes(random.nextBoolean() ? "dwarf2.elf" : "dwarf5.elf");
    Segment code = Image.parse("a.elf", elf).segments().get(0);
    int debugSections = 0x2000;
    int sectionTable = ByteBuffer.wrap(elf).getInt(32);
    for (int i = random.nextInt(6); i >= 0; i--) {
      elf[debugSections + random.nextInt(sectionTable - debugSections)] = (byte) random.nextInt();
    }
    DebugInfo info = of(elf);
    List<Variable> variables = new ArrayList<>(info.globals());
    info.functions().forEach(function -> variables.addAll(function.variables()));
    for (Variable variable : variables) {
      assertThat(variable.type().toString()).hasSizeLessThan(10_000);
      variable.locate(new FakeFrame(0xc0410)).read(new FakeFrame(0xc0410), 4);
    }
    info.breakpointLines("sample.c", 20);
    assertThat(Image.parse("a.elf", elf).segments().get(0).bytes()).isEqualTo(code.bytes());
  }

  private static Location locate(DebugInfo info, String name, int pc) {
    return variable(info, name, pc).orElseThrow().locate(new FakeFrame(pc));
  }

  private static DebugInfo sample(int version) {
    return of(Samples.bytes("dwarf" + version + ".elf"));
  }

  private static DebugInfo of(byte[] elf) {
    return new Program(List.of(Image.parse("a.elf", elf))).debugInfo();
  }

  private static Optional<Variable> variable(DebugInfo info, String name, int address) {
    return info.variable(name, info.scopeAt(address).orElse(null));
  }
}
