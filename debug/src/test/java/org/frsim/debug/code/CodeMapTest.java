package org.frsim.debug.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Assembler;
import org.frsim.images.ElfWriter;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.junit.jupiter.api.Test;

class CodeMapTest {
  private static final int ROM = 0xc0000;

  /** Each label that starts with f_ is a function. The tables and the text are word-aligned. */
  private static final String FIRMWARE =
      """
      cases: .word case0; .word case1
      callbacks: .word f_callback
      text: .word 0x48656c6c; .word 0x6f210a00
      f_start: ldi:20 0x8000,r15; ldi:32 text,r4; ldi:32 f_switch,r12; call:d @r12; ldi:8 1,r5
        dmovb r13,@0x61; call f_fail
      f_leaf: add r5,r4; ret
      f_switch: st rp,@-r15; enter 4; mov r5,r13; cmp 2,r13; bnc done
        ldi:32 cases,r0; lsl 2,r13; ld @(r13,r0),r0; jmp @r0
      case0: ldi:8 7,r4; bra done
      case1: ldi:8 9,r4
      done: leave; ld @r15+,rp; ret
      f_fail: bra f_fail
        .word 0x12345678; .word 0xffffffff
      f_callback: ld @r4,r4; ret
        .word 0x12345678; .word 0xffffffff
      f_unused: stm1 (r8,r9); st rp,@-r15; call f_switch; ld @r15+,rp; ldm1 (r8,r9); ret
      f_timer: reti
      f_default: bra f_default
      """;

  private final Assembler.Program code = Assembler.assemble(ROM, FIRMWARE);
  private final Image image = Image.raw("code", code.bytes(), ROM);
  private final CodeMap map = new CodeMap(new Program(List.of(image, vectors(Cpu.RESET_TBR))));

  private Image vectors(int address) {
    ByteBuffer table = ByteBuffer.allocate(VectorTable.BYTES);
    for (int vector = 16; vector < 64; vector++) {
      table.putInt(0x3FC - 4 * vector, code.address(vector == 24 ? "f_timer" : "f_default"));
    }
    return Image.raw("vectors", table.putInt(0x3FC, code.address("f_start")).array(), address);
  }

  private String sub(String label) {
    return String.format("sub_%08x", code.address(label));
  }

  @Test
  void findsEachFunctionAndNothingElse() {
    assertThat(map.functions())
        .extracting(function -> function.name() + " " + function.evidence())
        .containsExactly(
            "reset VECTOR",
            sub("f_leaf") + " GAP",
            sub("f_switch") + " CALL",
            sub("f_fail") + " CALL",
            sub("f_callback") + " POINTER",
            sub("f_unused") + " PROLOGUE",
            "irq_24 VECTOR",
            "irq_default VECTOR");
    assertThat(map.isCode(code.address("case1"))).isTrue();
    assertThat(map.symbols().describe(code.address("done")))
        .get()
        .asString()
        .startsWith(sub("f_switch"));
  }

  @Test
  void findsAVectorTableAwayFromTheResetAddress() {
    CodeMap elsewhere = new CodeMap(new Program(List.of(image, vectors(0x80000))));
    assertThat(elsewhere.vectorTables()).containsExactly(new VectorTable(0x80000));
    assertThat(elsewhere.functions()).isEqualTo(map.functions());
  }

  @Test
  void listsDataAsDataAndNamesWhatInstructionsReferTo() {
    List<String> lines = new ArrayList<>();
    new Listing(image, map, (address, write) -> Optional.of("reg" + address), false, lines::add)
        .write(0, 1L << 32);
    assertThat(lines)
        .map(line -> line.replaceFirst(".*?\\t.*?\\t", ""))
        .containsSubsequence(
            String.format(".long 0x%08x\t; %s", code.address("f_callback"), sub("f_callback")),
            ".asciz \"Hello!\\n\"",
            "ldi:32 0xc000c,r4\t; \"Hello!\\n\"",
            "call:d @r12\t; " + sub("f_switch"),
            "dmovb r13,@0x61\t; reg97");
  }

  @Test
  void listsTheStringsOutsideTheCode() {
    List<String> found = new ArrayList<>();
    Strings.findIn(map, (address, text) -> found.add(text));
    assertThat(found).containsExactly("\"Hello!\\n\"");
  }

  @Test
  void worksOutWhereCodeRunsFromItsCalls() {
    StringBuilder source = new StringBuilder();
    for (int i = 0; i < 10; i++) {
      source.append("f" + i + ": st rp,@-r15;" + "add 1,r4;".repeat(i * i % 7));
      source.append("ldi:32 f" + (i + 3) % 10 + ",r0; call @r0; ld @r15+,rp; ret\n");
    }
    Assembler.Program linked = Assembler.assemble(0x2000000, source.toString());
    CodeMap moved = new CodeMap(new Program(List.of(Image.raw("flash", linked.bytes(), ROM))));
    assertThat(moved.functions())
        .extracting(CodeMap.Function::address)
        .isEqualTo(IntStream.range(0, 10).mapToObj(i -> linked.address("f" + i)).toList());
  }

  @Test
  void anExportKeepsTheBytesAndHasTheFoundNames() {
    Image elf = Image.parse("out", ElfWriter.write(image, List.of(), map.symbolsWithData(), ROM));
    assertThat(elf.segments())
        .singleElement()
        .satisfies(each -> assertThat(each.bytes()).isEqualTo(code.bytes()));
    assertThat(elf.symbols().describe(code.address("f_timer"))).contains("irq_24");
    assertThat(elf.symbols().containing(code.address("text")).orElseThrow().isCode()).isFalse();
  }

  /** Random bytes behind a valid reset vector, so that the search trusts them. */
  @Property(tries = 40, seed = "15")
  void anyBytesGiveFunctionsThatDoNotOverlapAndAListing(@ForAll long seed) {
    byte[] bytes = new byte[4096];
    new Random(seed).nextBytes(bytes);
    ByteBuffer.wrap(bytes).putInt(bytes.length - 4, 0xff000);
    Image noise = Image.raw("noise", bytes, 0xff000);
    CodeMap found = new CodeMap(new Program(List.of(noise)));
    int end = 0xff000;
    for (CodeMap.Function function : found.functions()) {
      assertThat(function.address()).isGreaterThanOrEqualTo(end);
      end = function.address() + function.size();
    }
    assertThat(
            new Listing(noise, found, (at, write) -> Optional.empty(), false, line -> {})
                .write(0, 1L << 32))
        .isTrue();
  }
}
