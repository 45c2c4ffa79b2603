package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule with accesses that break it and with the nearest that do not, on the whole chip. */
class PeripheralRulesTest {
  /** An access is NAME=hex for a write or NAME for a read; /N after the name makes it N bytes. */
  @ParameterizedTest(name = "{0}: {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          access-width     | BSD0   | BSD0/2=1                 | BSD0=1
          access-width     | BSD1   | BSD1/1                   | BSD1 BSRR/1
          access-width     | BSDC   | BSDC/1=1                 | BSDC=1
          access-width     | TMR0   | TMR0/1                   | TMR0 TMCSR0/1
          access-width     | TMRLR2 | TMRLR2/1=1               | TMRLR2=1
          access-width     | UTIM0  | UTIM0/1                  | UTIM0
          access-width     | UTIMR1 | UTIMR1/1=1               | UTIMR1=1
          access-width     | DMASA0 | DMASA0/2=1               | DMASA0=1
          access-width     | DMADA4 | DMADA4/2                 | DMADA4
          access-width     | DMACR  | DMACR/4=80000000         | DMACR=80
          access-width     | DTC1   | DTC1/1                   | DTC1=1 DMACA1 DMACA1/1
          prohibited-value | MD     | SMR0=F0                  | SMR0=B0
          prohibited-value | TYPE   | DMACB0=C0000000          | DMACB0=80000000
          prohibited-value | MOD    | DMACB0=30000000          | DMACB0=20000000
          prohibited-value | WS     | DMACB0=0C000000          | DMACB0=08000000
          prohibited-value | IS     | DMACA0=1A000000          | DMACA0=19000000
          prohibited-value | IS     | DMACA0=0D000000          | DMACA0=0E000000
          prohibited-value | IS     | DMACA2=0E000000          | DMACA1=0E000000
          reserved-bits    | SMR1   | SMR1=20                  | SMR1=30
          reserved-bits    | SMR0   | SMR0=34                  | SMR0=32
          reserved-bits    | DMACA0 | DMACA0=00100000          | DMACA0=00080000
          ext-int-setup    | L6     | ENIR=40 ELVR=2000        | ENIR=40 ELVR=8000
          ext-int-setup    | EN0    | ELVR=2 ENIR=1            | ELVR=1 ENIR=1
          timer-live       | CSL    | TMCSR0=3 TMCSR0=402      | TMCSR0=3 TMCSR0=0 TMCSR0=403
          timer-live       | RELD   | TMCSR1=13 TMCSR1=2       | TMCSR1=13 TMCSR1=17
          timer-live       | CLKS   | UTIMR0=9 UTIMC0=3 UTIMC0=7 | UTIMR0=9 UTIMC0=3 UTIMC0=1 UTIMC0=7
          timer-live       | UTCR   | SCR0=11 UTIMC0=3 UTIMC0=2 | SCR0=11 UTIMC0=2 UTIMC0=3
          timer-live       | UTCR   | SCR1=12 UTIMC1=13 UTIMC1=12 | SCR0=12 UTIMC1=3 UTIMC1=2
          timer-live       | UTCR   | SMR0=30 SCR0=11 UTIMC0=3 UTIMC0=2 | SMR0=38 SCR0=11 UTIMC0=3 UTIMC0=2
          timer-live       | UTIMC1 | UTIMR0=9 UTIMC0=7 UTIMC1=3 UTIMC1=2 | UTIMR0=9 UTIMC0=5 UTIMC1=3 UTIMC1=2
          utimer-cascade   | CLKS   | UTIMC1=5                 | UTIMC0=5
          utimer-cascade   | UTIMR0 | UTIMR0=1 UTIMC0=7        | UTIMR0=2 UTIMC0=7
          uart-mode        | SMR0   | SCR0=11 SMR0=30          | SMR0=30 SCR0=11
          uart-mode        | PEN    | SMR0=70 SCR0=91          | SMR0=30 SCR0=91
          uart-mode        | CL     | SMR0=B0 SCR0=02          | SMR0=B0 SCR0=12
          uart-tx-full     | SODR0  | UTIMC0=3 SCR0=11 SODR0=1 SODR0=2 SODR0=3 | UTIMC0=3 SCR0=11 SODR0=1 SODR0=2
          dma-target       | DMADA0 | DMADA0=18000 GO          | DMASA0=18000 GO
          dma-target       | DMADA0 | DMADA0=1000 GO           | DMADA0=3F4 GO
          dma-target       | DMASA0 | DMASA0=204 GO            | DMASA0=3FC GO
          dma-target       | DMADA0 | DMACB0=1000081 DMADA0=20080 DMACA0=A0030001 | DMACB0=81 DMADA0=100080 DMACA0=A0030001
          dma-external     | DMADA0 | IOWR0=2 DMACB0=80000000 DMADA0=40000 GO | IOWR0=2 DMACB0=80000000 GO
          dma-external     | IS     | DMACB0=20000000 GO       | DMACB0=20000000 DMACA0=8E010002
          dma-external     | MOD    | DMACB0=20000000 DMASA0=40000 DMADA0=40000 DMACA0=8E010002 | DMACB0=20000000 DMASA0=40000 DMACA0=8E010002
          dma-live         | DMASA0 | GO DMASA0=100004         | GO DMACA0/1=C0 DMASA0=100004
          dma-live         | WS     | GO DMACB0=08000000       | GO DMACR=81 DMACB0=08000000
          dma-live         | DTC    | GO DTC0=7                | GO DMACA0/1=A0
          dma-live         | DENB   | GO DMACA0/1=0            | GO DMACA0/1=C0 DMACA0/1=0
          dma-live         | DMAE   | GO DMACR=0               | GO DMACR=81 DMACR=0
          dma-live         | DSS    | DMACA0=A0010001 GO       | DMACA0=A0010001 DMACB0=0 GO
          dma-trigger      | ICR    | ICR08=10 DMACA0=96010001 | ICR09=10 DMACA0=96010001
          dma-trigger      | ICR    | DMACA0=96010001 ICR08=10 TMCSR0=B | DMACA0=96010001 TMCSR0=B
          dma-trigger      | DRCL1  | DRCL0=0 DMACA0=91010001  | DRCL1=0 DMACA0=91010001
          flyby-wait       | IOWR0  | IOWR0=1 DMACB0=80000000 GO | IOWR0=2 DMACB0=80000000 GO
          """)
  void rule(String rule, String named, String breaking, String keeping) {
    ChipRig offender = perform(breaking);
    assertThat(offender.broken()).contains(rule);
    assertThat(offender.machine.rules().violations())
        .anyMatch(found -> found.rule().id().equals(rule) && found.detail().contains(named));

    assertThat(perform(keeping).broken()).isEmpty();
  }

  private static ChipRig perform(String accesses) {
    ChipRig board = ChipRig.setUp();
    Map<String, Register> registers = new HashMap<>();
    for (DeviceContext device : board.machine.devices()) {
      device
          .declaredRegisters()
          .forEach(register -> registers.putIfAbsent(register.name(), register));
    }
    String all =
        "DMACR=80 DMASA0=100000 DMADA0=100100 " + accesses.replace("GO", "DMACA0=80010002");
    for (String access : all.split(" +", -1)) {
      String[] sides = access.split("=", -1);
      String[] target = sides[0].split("/", -1);
      Register register = registers.get(target[0]);
      int size = target.length > 1 ? Integer.parseInt(target[1]) : register.size();
      if (sides.length > 1) {
        board.bus.write(register.usualAddress(), size, Integer.parseUnsignedInt(sides[1], 16));
      } else {
        board.bus.read(register.usualAddress(), size);
      }
      board.step(10);
    }
    return board;
  }
}
