package org.frsim.emulation.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Memory;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.devices.hosted.HostedBoard;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemihostingTest {
  private static final int BUFFER = 0x2000;

  private final Machine machine = new HostedBoard(EngineKind.INTERPRETER).machine();
  private final Memory ram = machine.bus().memories().get(0);
  private final HostFiles host = new HostFiles(null);

  @BeforeEach
  void install() {
    Semihosting.install(machine, host);
    ram.writeBytes(0, Assembler.assemble(0, "int 10").bytes());
  }

  @Test
  void writesToThePortOfTheDescriptor() {
    List<String> seen = new ArrayList<>();
    machine
        .ports()
        .outputs()
        .values()
        .forEach(
            port -> port.connect(data -> seen.add(port.name() + " " + new String(data, UTF_8))));
    ram.writeBytes(BUFFER, "hello".getBytes(UTF_8));

    assertThat(call(5, 1, BUFFER, 5)).isEqualTo(5);
    assertThat(call(5, 2, BUFFER + 1, 2)).isEqualTo(2);
    assertThat(seen).containsExactly("host.stdout hello", "host.stderr el");
  }

  @Test
  void readsTheInputToItsEnd() {
    host.setInput(new ByteArrayInputStream("abc".getBytes(UTF_8)));

    assertThat(call(4, 0, BUFFER, 10)).isEqualTo(3);
    assertThat(ram.readBytes(BUFFER, 4)).containsExactly('a', 'b', 'c', 0);
    assertThat(call(4, 0, BUFFER, 10)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "3, 0, 0, 0, 0", "3, 2, 0, 0, 0", "3, 3, 0, 0, -1", "99, 0, 0, 0, -1",
    "5, 1, 0x3FFFFFF, 2, -1", "5, 1, 0, -1, -1", "5, 7, 0, 1, -1", "4, 0, -4, 8, -1",
    "2, -1, 0, 0, -1", "19, -4, 0, 0, -1", "5, 1, 0, 0x7FFFFFFF, 0x100000"
  })
  void answersOddCalls(int number, int first, int second, int third, int result) {
    assertThat(call(number, first, second, third)).isEqualTo(result);
  }

  @Test
  void tellsBoardTime() {
    machine.scheduler().advanceTo(machine.scheduler().toTicks(2_500_000_000L));

    assertThat(call(19, BUFFER, 0, 0)).isZero();
    assertThat(List.of(ram.read(BUFFER, 4), ram.read(BUFFER + 4, 4))).containsExactly(2, 500_000);
    assertThat(call(18, 0, 0, 0)).isEqualTo(2);
    assertThat(call(20, 0, 0, 0)).isEqualTo(2500);
  }

  private int call(int number, int first, int second, int third) {
    Cpu cpu = machine.cpu();
    cpu.set(Reg.PC, 0);
    cpu.set(0, number);
    cpu.set(4, first);
    cpu.set(5, second);
    cpu.set(6, third);
    assertThat(machine.run(Long.MAX_VALUE, cpu.instructions + 1).reason())
        .isEqualTo(Stop.Reason.INSTRUCTION_LIMIT);
    return cpu.get(4);
  }
}
