package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.device.Register;
import org.frsim.core.device.Reset;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every register of the manual's Appendix A is at its address, with its reset value. */
class IoMapTest {
  private static final Pattern ROW =
      Pattern.compile("([^# ]+)(?:#(\\d+)-(\\d+))? (\\p{XDigit}+)(?:\\+(\\d))? ([01X-]+)");

  /** Its registers have to be set before the other blocks can be reached. */
  private static final int MEMORY_INTERFACE_PAGE = 6;

  record Expected(String name, int address, String bits) {}

  static List<Expected> appendixA() {
    List<Expected> all = new ArrayList<>();
    for (String row : Tables.rows("appendix-a.txt")) {
      Matcher m = ROW.matcher(row);
      assertThat(m.matches()).as(row).isTrue();
      int address = Integer.parseInt(m.group(4), 16);
      if (m.group(2) == null) {
        all.add(new Expected(m.group(1), address, m.group(6)));
        continue;
      }
      for (int n = Integer.parseInt(m.group(2)); n <= Integer.parseInt(m.group(3)); n++) {
        all.add(new Expected(m.group(1) + n, address, m.group(6)));
        address += Integer.parseInt(m.group(5));
      }
    }
    return all;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterPowerOnAndAfterAnotherPinReset(boolean used) {
    TestBoard test = TestBoard.setUp();
    Map<String, Register> declared = new HashMap<>();
    test.machine
        .devices()
        .forEach(device -> device.declaredRegisters().forEach(r -> declared.put(r.name(), r)));
    if (used) {
      for (Expected expected : appendixA()) {
        if (expected.address() >>> 8 != MEMORY_INTERFACE_PAGE) {
          test.bus.write(expected.address(), expected.bits().length() / 8, -1);
        }
      }
    }
    test.machine.reset(Reset.PIN);
    Map<Rule, Long> broken = Map.copyOf(test.machine.rules().counts());

    for (Expected expected : appendixA()) {
      Register register = declared.get(expected.name());
      assertThat(register).as(expected.name()).isNotNull();
      assertThat(register.usualAddress()).as(expected.name()).isEqualTo(expected.address());
      assertMatches(expected, register.peek());
    }
    test.withExampleAreas();
    for (Expected expected : appendixA()) {
      if (expected.address() >>> 8 != MEMORY_INTERFACE_PAGE
          && declared.get(expected.name()).isPresent()) {
        assertMatches(expected, test.bus.read(expected.address(), expected.bits().length() / 8));
      }
    }
    assertThat(test.machine.rules().counts().get(CoreRule.RESERVED_ADDRESS))
        .isEqualTo(broken.get(CoreRule.RESERVED_ADDRESS));
  }

  private static void assertMatches(Expected expected, int value) {
    int known =
        Integer.parseUnsignedInt(expected.bits().replace('0', '1').replaceAll("[X-]", "0"), 2);
    int bits = Integer.parseUnsignedInt(expected.bits().replaceAll("[X-]", "0"), 2);
    assertThat(value & known).as(expected.name()).isEqualTo(bits);
  }
}
