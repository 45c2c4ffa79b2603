package org.frsim.debug.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.EngineKind;
import org.frsim.core.state.State;
import org.frsim.debug.Debugger;
import org.frsim.debug.Rig;
import org.frsim.debug.StepKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GdbStubTest {
  private final Rig rig = new Rig(EngineKind.JIT);
  private final Debugger debugger = rig.debugger();
  private final List<String> replies = new ArrayList<>();
  private final GdbStub stub = new GdbStub(debugger, replies::add, message -> {});

  @SuppressWarnings("AnnotateFormatMethod") // Without values, the packet is no format.
  private String ask(String packet, Object... values) {
    replies.clear();
    stub.handle(values.length == 0 ? packet : packet.formatted(values));
    return String.join(" ", replies);
  }

  @Test
  void registersAreBigEndianInGdbsOrder() {
    assertThat(ask("P4=12345678")).isEqualTo("OK");
    String all = ask("g");
    assertThat(all).hasSize(24 * 8);
    assertThat(all.substring(4 * 8, 5 * 8)).isEqualTo("12345678");
    assertThat(all.substring(16 * 8, 19 * 8)).isEqualTo("00001000" + "000f0000" + "000ffc00");

    // R15 is SSP here, and the stale copy of one must not undo the change to the other.
    assertThat(ask("G" + all.substring(0, 15 * 8) + "00004000" + all.substring(16 * 8)))
        .isEqualTo("OK");
    assertThat(ask("pf") + ask("p14")).isEqualTo("0000400000004000");
  }

  @Test
  void readsAndWritesMemory() {
    assertThat(ask("M9001,3:aabbcc") + ask("X9004,2:\0\377") + ask("X9000,0:")).isEqualTo("OKOKOK");
    assertThat(ask("m9000,6")).isEqualTo("00aabbcc00ff");
    assertThat(ask("mffffe,8")).hasSize(4);
    assertThat(ask("m700000,4") + ask("M700000,1:00")).isEqualTo("E0eE0e");
  }

  @ParameterizedTest
  @CsvSource({
    "0, S05, store",
    "1, S05, store",
    "2, T05watch:8000;, stored",
    "3, T05rwatch:8000;, ",
    "4, T05awatch:8000;, "
  })
  void stopsAtEachTypeOfPoint(int type, String reply, String label) {
    int address = type < 2 ? rig.at("store") : Rig.COUNTER;
    assertThat(ask("Z%d,%x,4", type, address) + ask("Z%d,%x,4", type, address)).isEqualTo("OKOK");
    assertThat(ask("c")).isEqualTo(reply);
    assertThat(rig.machine.cpu().pc).isEqualTo(label == null ? rig.at("store") - 2 : rig.at(label));
    assertThat(ask("z%d,%x,4", type, address)).isEqualTo("OK");
    assertThat(debugger.breakpoints().all()).isEmpty();
  }

  @Test
  void anOldClientsBreakInstructionStopsWithoutTouchingMemory() {
    int address = rig.at("store");
    String original = ask("m%x,2", address);
    ask("M%x,2:1f09", address);
    assertThat(ask("m%x,2", address)).isEqualTo("1f09");
    assertThat(ask("c")).isEqualTo("S05");
    assertThat(rig.machine.cpu().pc).isEqualTo(address);
    ask("M%x,2:%s", address, original);
    ask("s");
    assertThat(rig.word(Rig.COUNTER)).isEqualTo(1);
    assertThat(debugger.history().now().inputs()).isZero();
  }

  @Test
  void takesTheBreakpointPacketsOfGdb418WhichHaveNoLength() {
    assertThat(ask("Z0,%x", rig.at("store")) + ask("c")).isEqualTo("OKS05");
    assertThat(rig.machine.cpu().pc).isEqualTo(rig.at("store"));
    assertThat(ask("z0,%x", rig.at("store"))).isEqualTo("OK");
    assertThat(debugger.breakpoints().all()).isEmpty();
    assertThat(ask("Z2,8000")).as("a watchpoint needs its length").isEqualTo("E01");
  }

  @Test
  void monitorHaltSucceeds() {
    assertThat(ask("qRcmd,68616c74")).isEqualTo("OK");
  }

  @Test
  void runsBackwards() {
    String atStart = ask("g");
    ask("vCont;s:1");
    String afterOne = ask("g");
    ask("S05");
    assertThat(ask("bs")).isEqualTo("S05");
    assertThat(ask("g")).isEqualTo(afterOne);
    assertThat(ask("bc")).isEqualTo("T05replaylog:begin;");
    assertThat(ask("g")).isEqualTo(atStart);
  }

  @Test
  void settingThePcWakesTheCpu() {
    rig.machine.sleep();
    ask("P10=%08x", rig.at("inner"));
    assertThat(rig.machine.isAsleep()).isFalse();
  }

  @Test
  void monitorResets() {
    debugger.go(StepKind.INSTRUCTION, 50);
    assertThat(ask("qRcmd,7265736574")).isEqualTo("OK");
    assertThat(ask("p10")).isEqualTo("00001000");
  }

  @Test
  void theDescriptionComesInPiecesAndListsEveryRegister() {
    StringBuilder xml = new StringBuilder();
    for (String piece = "m"; piece.startsWith("m"); xml.append(piece.substring(1))) {
      piece = ask("qXfer:features:read:target.xml:%x,100", xml.length());
    }
    assertThat(xml.toString())
        .endsWith("</target>")
        .contains("name=\"mdl\" bitsize=\"32\" regnum=\"23\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m",
        "mzz,4",
        "m1000",
        "m123456789,4",
        "M0,2:00",
        "M0,1:0",
        "p18",
        "P1=00",
        "G00",
        "Z0",
        "Z2,0,0",
        "cxyz",
        "qRcmd,z",
        "vCont;"
      })
  void aMalformedPacketIsAnErrorAndChangesNothing(String packet) {
    State before = rig.machine.save();
    assertThat(ask(packet)).matches("E\\p{XDigit}{2}");
    assertThat(rig.machine.save().differences(before)).isEmpty();
  }

  @Test
  void theLinkAcknowledgesChecksAndUnescapes() throws IOException {
    String tooLong = "$" + "\0".repeat(PacketLink.MAX_PACKET_BYTES + 1) + "#00";
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PacketLink link = link("junk$g#00$cut$g#67\3$}]#da" + tooLong + "-", out);
    assertThat(List.of(link.receive(), link.receive(), link.receive(), link.receive()))
        .containsExactly("g", PacketLink.BREAK, "}", PacketLink.OVERSIZED);
    link.send("OK");
    assertThat(link.receive()).isNull();
    assertThat(out.toString(StandardCharsets.US_ASCII)).isEqualTo("-+++$OK#9a$OK#9a");
  }

  @Property(tries = 200, seed = "6")
  void theLinkFindsAPacketAfterAnyNoise(@ForAll byte[] noise) throws IOException {
    PacketLink link =
        link(
            new String(noise, StandardCharsets.ISO_8859_1) + "++$?#3f",
            new ByteArrayOutputStream());
    String last = null;
    for (String packet = link.receive(); packet != null; packet = link.receive()) {
      last = packet;
    }
    assertThat(last).isEqualTo("?");
  }

  private static PacketLink link(String input, OutputStream out) {
    return new PacketLink(
        new ByteArrayInputStream(input.getBytes(StandardCharsets.ISO_8859_1)), out);
  }
}
