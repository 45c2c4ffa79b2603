package org.frsim.system.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.api.net.Network;
import org.frsim.emulation.RunLimits;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two boards that talk, one busy and one that sleeps, on a link with every kind of fault. */
class LockStepTest {
  private static final String FAULTS = "none,loss=0.5%,corrupt=0.5%,delay=20us,jitter=30us,seed=";
  private static final long MILLIS = 600;

  @TempDir static Path directory;

  @BeforeAll
  static void buildFirmware() {
    for (int id = 1; id <= 2; id++) {
      Tool.of("make", "-j2", "-f", Project.root().resolve("firmware/kit/kit.mk"))
          .with(
              "BUILD=" + directory.resolve("build"),
              "IMAGE=" + image(id),
              "CPPFLAGS=-DID=" + id,
              "-W",
              "chatter.c",
              "KIT=" + Project.root().resolve("firmware/kit"))
          .in(Project.root().resolve("system-tests/src/test/resources/net"))
          .run()
          .check();
    }
  }

  private static Path image(int id) {
    return directory.resolve(id + ".elf");
  }

  private static Path capture(Engine engine, int seed, BiConsumer<Network, List<Board>> running)
      throws IOException {
    Path file = Files.createTempFile(directory, "talk", ".pcap");
    try (Board first = Board.builder().engine(engine).image(image(1)).build();
        Board second = Board.builder().engine(engine).image(image(2)).build();
        Network network = Network.connect(FAULTS + seed, first, second)) {
      network.capture(file);
      running.accept(network, List.of(first, second));
    }
    return file;
  }

  private static void inOneGo(Network network, List<Board> boards) {
    network.runFor(Duration.ofMillis(MILLIS));
  }

  /** Leads with each board in turn, for uneven times. */
  private static void inFitsAndStarts(Network network, List<Board> boards) {
    Random random = new Random(1);
    for (long nanos = 0; nanos < (MILLIS - 1) * 1_000_000; nanos += random.nextInt(700_000)) {
      runTo(boards.get(random.nextInt(2)), nanos);
    }
    runTo(boards.get(0), (MILLIS - 1) * 1_000_000);
    network.runFor(Duration.ofMillis(1));
  }

  private static void runTo(Board board, long nanos) {
    SimulatedBoard.emulationOf(board)
        .run(RunLimits.ofNanos(SimulatedBoard.unwrap(board), nanos, Long.MAX_VALUE));
  }

  @Test
  void capturesAreTheSameOnEveryRunAndEngineHoweverTheRunIsCut() throws IOException {
    Path expected = capture(Engine.INTERPRETER, 7, LockStepTest::inOneGo);
    assertThat(Wireshark.soundFrames(expected)).hasSizeGreaterThan(200);
    for (Engine engine : Engine.values()) {
      assertThat(capture(engine, 7, LockStepTest::inOneGo)).hasSameBinaryContentAs(expected);
    }
    assertThat(capture(Engine.JIT, 7, LockStepTest::inFitsAndStarts))
        .hasSameBinaryContentAs(expected);
    assertThat(Files.mismatch(capture(Engine.JIT, 8, LockStepTest::inOneGo), expected))
        .isNotNegative();
  }

  @Test
  void soAreThoseOfABoardFileOnTheCommandLine() throws IOException {
    Path boards =
        Files.writeString(
            directory.resolve("pair.yaml"),
            """
            version: 1
            boards:
              left: {extends: mb91403, images: [1.elf]}
              right: {extends: mb91403, images: [2.elf]}
            """);
    for (String engine : List.of("interpreter", "jit")) {
      Project.frsim("run", "--board", boards, "--engine", engine, "--net", FAULTS + 7)
          .with("--pcap", directory.resolve(engine), "--max-time", MILLIS + "ms")
          .run()
          .check(124);
    }
    assertThat(directory.resolve("jit")).hasSameBinaryContentAs(directory.resolve("interpreter"));
    assertThat(Files.size(directory.resolve("jit"))).isGreaterThan(50_000);
  }
}
