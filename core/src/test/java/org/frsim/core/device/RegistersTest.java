package org.frsim.core.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Violation;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Test;

class RegistersTest {
  private final Machine machine = new Machine(1000, 1, EngineKind.INTERPRETER);
  private final RegisterSpace space = new RegisterSpace(machine.rules(), 0x400, 0x100, "map");
  private final Registers registers = machine.newDevice("unit", "1.2").registers(space, 0x10);

  @Test
  void anAccessIsSplitAmongTheRegistersThatItCovers() {
    Register first = registers.byteWide("A", 0);
    Register second = registers.half("B", 2).resetTo(0x1234);
    space.write(0x13, 1, 0xFF);
    assertThat(second.get()).isEqualTo(0x12FF);
    space.write(0x10, 4, 0xAABBCCDD);
    assertThat(first.get()).isEqualTo(0xAA);
    assertThat(space.read(0x10, 4, Access.READ)).isEqualTo(0xAA00CCDD);
  }

  @Test
  void aFlagSurvivesAReadModifyWriteOfItsNeighbour() {
    Register control = registers.byteWide("C", 0);
    Field flag = control.flag("UF", 2).clearedByWritingZero().readsOnesWhenModified();
    int read = space.read(0x10, 1, Access.MODIFY);
    flag.set(true);
    space.write(0x10, 1, read);
    assertThat(flag.isSet()).isTrue();
    space.write(0x10, 1, 0);
    assertThat(flag.isSet()).isFalse();
  }

  @Test
  void aPeekHasNoSideEffectAndBreaksNoRule() {
    Register fifo = registers.word("F", 0).widths(4).resetTo(7);
    fifo.afterRead(() -> fifo.set(0));
    space.read(0x13, 1, Access.PEEK);
    space.read(0x80, 1, Access.PEEK);
    assertThat(fifo.get()).isEqualTo(7);
    assertThat(machine.rules().violations()).isEmpty();
  }

  @Test
  void warningsNameTheRegisterAndFieldOncePerPlace() {
    registers.byteWide("M", 0).field("MD", 6, 2).prohibits(3);
    space.write(0x10, 1, 0xC0);
    space.write(0x10, 1, 0xC0);
    assertThat(machine.rules().violations())
        .containsExactly(
            new Violation(CoreRule.PROHIBITED_VALUE, 0, "1.2", "unit.M.MD must not be 3"));
    assertThat(machine.rules().counts()).containsEntry(CoreRule.PROHIBITED_VALUE, 2L);
  }

  @Test
  void aLightResetLeavesSettingsAloneAndARestoreBringsAllBack() {
    Register setting = registers.byteWide("S", 0).resetOnlyBy(Reset.SETTINGS);
    Register plain = registers.byteWide("P", 1);
    space.write(0x10, 2, 0x0102);
    State saved = machine.save();
    machine.reset(Reset.OPERATION);
    assertThat(List.of(setting.get(), plain.get())).containsExactly(1, 0);
    machine.restore(saved);
    assertThat(plain.get()).isEqualTo(2);
  }
}
