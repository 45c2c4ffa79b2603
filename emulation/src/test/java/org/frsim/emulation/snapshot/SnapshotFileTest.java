package org.frsim.emulation.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.EngineKind;
import org.frsim.core.state.State;
import org.frsim.debug.Rig;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.HistoryBudget;
import org.frsim.support.AtomicFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotFileTest {
  private static final State SETUP =
      new State(Map.of("board", new byte[] {1, 2}, "words", new int[] {-1, 5}));

  private final Rig rig = new Rig(EngineKind.INTERPRETER);

  private byte[] file() {
    rig.machine.run(Long.MAX_VALUE, 1234);
    return Snapshot.ofOneBoard(SETUP, rig.machine.save()).encode();
  }

  @Test
  void aSnapshotComesBackWhole() throws IOException {
    Snapshot read = Snapshot.decode(file());
    assertThat(read.state().boards().get(0).differences(rig.machine.save())).isEmpty();
    assertThat(read.setups().get(0).differences(SETUP)).isEmpty();
  }

  @Test
  void everyCutAndEveryFlippedByteIsRefused() {
    byte[] file = file();
    for (int i = 0; i < file.length; i++) {
      byte[] flipped = file.clone();
      flipped[i] ^= 0x10;
      assertRefused(flipped, "");
      assertRefused(Arrays.copyOf(file, i), i == 0 ? "empty" : "truncated");
    }
  }

  @Test
  void aRefusalNamesItsCause() {
    assertRefused("\177ELF and so on".getBytes(StandardCharsets.US_ASCII), "not a frsim snapshot");
    assertRefused(ByteBuffer.wrap(file()).putInt(8, 3).array(), "format version 3");
    assertRefused(ByteBuffer.wrap(file()).putInt(40, 2).array(), "checksum");
    assertRefused(Arrays.copyOf(file(), 5000), "extra bytes");
    assertRefused(Container.RECORDING.encode(1, out -> {}), "this is a recording");
    assertRefused(Container.SNAPSHOT.encode(1, out -> out.count(1)), "end early");
    assertRefused(Container.SNAPSHOT.encode(1, out -> out.count(-1)), "4294967295 values");
  }

  @Property(tries = 300, seed = "6")
  void aSoundContainerOfNonsenseIsRefused(@ForAll byte[] body) {
    assertRefused(
        Container.SNAPSHOT.encode(
            1,
            out -> {
              out.count(3);
              out.name("a");
              out.bytes(body);
            }),
        "damaged");
  }

  @Test
  void aRecordingRepeatsTheRunOnAnotherEngine() throws IOException {
    EmulationHistory history = rig.emulation().startHistory(HistoryBudget.CRASH_ONLY);
    for (int round = 1; round < 50; round++) {
      rig.machine.run(round * 333L, Long.MAX_VALUE);
      rig.input.deliver(new byte[] {(byte) round});
    }
    rig.machine.run(20_000, Long.MAX_VALUE);
    Recording recording =
        Recording.decode(
            Recording.of(List.of(SETUP), history, new Recording.Ending(0, 0, false)).encode());

    Rig other = new Rig(EngineKind.EAGER);
    Emulation replay = other.emulation();
    replay.restore(recording.start().state());
    Recording.Track track = recording.tracks().get(0);
    replay.startHistory(HistoryBudget.CRASH_ONLY).play(0, track.inputs(), track.end().tick());
    other.machine.run(track.end().tick(), Long.MAX_VALUE);
    assertThat(other.machine.save().differences(rig.machine.save())).isEmpty();
    assertThat(other.output.toByteArray()).isEqualTo(rig.output.toByteArray());
  }

  @Test
  void writingReplacesTheFileAndLeavesNothingElse(@TempDir Path directory) throws IOException {
    Path path = Files.writeString(directory.resolve("a.snap"), "old");
    AtomicFile.write(path, file());
    assertThat(Snapshot.read(path).setups().get(0).differences(SETUP)).isEmpty();
    assertThat(directory.toFile().list()).containsExactly("a.snap");
    assertThatThrownBy(() -> AtomicFile.write(directory, file()))
        .hasMessageContaining("not a regular file");
  }

  private static void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Snapshot.decode(file))
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContaining(cause);
  }
}
