package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.frsim.core.Stop;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.core.rules.Violation;
import org.frsim.devices.ChipRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every rule, kept and broken by firmware on the whole chip. */
class RulesTest {
  private static final Pattern CHOICE = Pattern.compile("<([^|>]*)\\|([^>]*)>");
  private static final Pattern ACCESS = Pattern.compile("(\\p{XDigit}+)([=?])(\\p{XDigit}+)");
  private static final String BOARD =
      "{extends: mb91403, memories: {sram: {type: ram, size: 64K, chip-select: 6}}}";

  static List<String> cases() {
    return Tables.rows("rules.txt");
  }

  @Test
  void everyRuleHasACase() {
    List<Rule> rules = new ArrayList<>(List.of(CoreRule.values()));
    rules.addAll(List.of(ChipRule.values()));
    rules.remove(ChipRule.STALE_CODE); // It needs accurate timing, so CacheTest has its cases.
    assertThat(rules)
        .map(Rule::id)
        .hasSameElementsAs(cases().stream().map(RulesTest::ruleOf).toList());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void onlyTheWrongFirmwareBreaksIt(String row) {
    String template = row.substring(row.indexOf(':') + 1);
    assertThat(run(CHOICE.matcher(template).replaceAll("$1"))).isEmpty();
    assertThat(run(CHOICE.matcher(template).replaceAll("$2")))
        .isNotEmpty()
        .allSatisfy(
            violation -> {
              assertThat(violation.rule().id()).isEqualTo(ruleOf(row));
              assertThat(violation.section()).contains("manual");
            });
  }

  @ParameterizedTest
  @CsvSource({"0,''", "1,''", "3,prohibited-value", "6,reserved-bits"})
  void theModeByteIsCheckedAtEveryReset(byte mode, String rule) {
    TestBoard test = TestBoard.atReset();
    test.board.load(0xFFFF8, new byte[] {mode});
    test.machine.reset(Reset.OPERATION);
    assertThat(String.join(",", test.broken())).isEqualTo(rule);
  }

  @Test
  void aStrictRunStopsAtTheInstructionAndNamesTheField() {
    TestBoard test = TestBoard.atReset().program("ldi:32 0x307,r1; ldi:8 3,r0; here: stb r0,@r1");
    test.machine.rules().setStrict(true);
    Stop stop = test.finish();
    assertThat(stop.reason()).isEqualTo(Stop.Reason.RULE_BROKEN);
    assertThat(stop.pc()).isEqualTo(test.address("here"));
    assertThat(stop.message()).contains("cache.ISIZE.SIZE");
  }

  private static String ruleOf(String row) {
    return row.substring(0, row.indexOf(':'));
  }

  private static List<Violation> run(String script) {
    TestBoard test = TestBoard.of(BOARD).withExampleAreas().atFullSpeed();
    String source =
        ACCESS
            .matcher(script.replace("PLL-WAIT", "ldi:8 50,r0; wait: add2 -1,r0; bne wait"))
            .replaceAll(m -> access(m.group(1), m.group(2), m.group(3)));
    test.program(source.contains("handler:") ? source : source + "; handler: nop");
    test.load(0xC0400, "spin: bra spin");
    for (int vector : List.of(9, 64)) {
      test.setVector(vector, test.address("handler"));
    }
    test.machine.cpu().set(Reg.FP, TestBoard.DRAM);
    assertThat(test.finish().reason()).isNotEqualTo(Stop.Reason.CRASHED);
    return test.machine.rules().violations();
  }

  private static String access(String address, String kind, String operand) {
    String pointer = "ldi:32 0x" + address + ",r12;";
    if (kind.equals("?")) {
      return pointer + Map.of("1", "ldub", "2", "lduh", "4", "ld").get(operand) + " @r12,r0";
    }
    return pointer
        + "ldi:32 0x"
        + operand
        + ",r0;"
        + Map.of(2, "stb", 4, "sth", 8, "st").get(operand.length())
        + " r0,@r12";
  }
}
