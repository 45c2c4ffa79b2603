package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.DLCR5;
import static org.frsim.devices.lan.LanDriver.FL_CONTROL;
import static org.frsim.devices.lan.LanDriver.SMI_POLLINTVL;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.bus.Lanes;

/** Whatever firmware writes and whatever arrives, the controller copes and its state is whole. */
class LanPropertyTest {
  private static final List<String> INPUTS =
      List.of(Lan.DAMAGED_PORT, Lan.CABLE_PORT, Lan.PARTNER_PORT);

  @Property(tries = 150, seed = "91403")
  void aRestoredControllerGoesOnLikeTheOriginal(@ForAll long seed) {
    LanDriver original = new LanDriver().start();
    disturb(original, new Random(seed), 300);
    LanDriver copy = new LanDriver();
    copy.machine.restore(original.machine.save());
    original.sent.clear();
    original.verdicts.clear();

    disturb(original, new Random(~seed), 300);
    disturb(copy, new Random(~seed), 300);
    assertThat(copy.machine.save().differences(original.machine.save())).isEmpty();
    assertThat(copy.sent).containsExactlyElementsOf(original.sent);
    assertThat(copy.verdicts.toString()).isEqualTo(original.verdicts.toString());
  }

  @Property(tries = 100, seed = "91403")
  void everyFrameGetsOneVerdictThatAgreesWithTheBuffer(@ForAll long seed) {
    Random random = new Random(seed);
    LanDriver rig = new LanDriver();
    for (int i = 0; i < 40; i++) {
      rig.writeTable(random.nextInt(), (random.nextInt(16) << 12) | (random.nextInt(12) << 8) | 1);
    }
    rig.writeWord(FL_CONTROL, random.nextInt());
    rig.start().writeByte(DLCR5, 0x0B);
    for (int count = 1; count <= 50; count++) {
      boolean stored = rig.passes(mangledFrame(random));
      assertThat(rig.verdicts).hasSize(count);
      assertThat(rig.verdicts.get(count - 1).toString()).startsWith(stored ? "pass " : "drop ");
    }
  }

  private static void disturb(LanDriver rig, Random random, int steps) {
    for (int step = 0; step < steps; step++) {
      int size = 1 << random.nextInt(3);
      int offset = random.nextInt(0x50) & -size;
      switch (random.nextInt(12)) {
        case 0, 1 -> rig.write(offset, size, random.nextInt() & Lanes.mask(size));
        case 2 -> rig.read(offset, size);
        case 3 -> rig.start().send(Frames.ofLength(random.nextInt(1600)));
        case 4, 5 -> rig.offer(mangledFrame(random));
        case 6 -> rig.writeWord(SMI_POLLINTVL, random.nextInt(2));
        case 7 -> {
          byte[] message = new byte[random.nextInt(12)];
          random.nextBytes(message);
          rig.port(INPUTS.get(random.nextInt(INPUTS.size()))).deliver(message);
        }
        default -> rig.pass(random.nextInt(1 << random.nextInt(22)));
      }
    }
  }

  private static byte[] mangledFrame(Random random) {
    byte[] ports = Frames.ports(1, 2, 0);
    byte[] ipv6 = Frames.ipv6("fe80::1", "fe80::2", 44, Frames.join("0600000000000000", ports));
    byte[] frame =
        switch (random.nextInt(4)) {
          case 0 -> Frames.tcp("10.0.0.1", 80);
          case 1 -> Frames.ethernet(0x86DD, ipv6);
          case 2 -> Frames.ethernet(0x0800, Frames.ipv4("10.0.0.1", "10.0.0.2", 41, ipv6));
          default -> Frames.ethernet(0x8864, Frames.join("11000001002a0057", ipv6));
        };
    for (int changes = random.nextInt(6); changes > 0; changes--) {
      frame[12 + random.nextInt(frame.length - 12)] = (byte) random.nextInt();
    }
    return random.nextBoolean() ? frame : Arrays.copyOf(frame, random.nextInt(frame.length));
  }
}
