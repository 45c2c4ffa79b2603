package org.frsim.system.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Stop;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** GCC's c-torture programs, with instruction counts from an independent interpreter. */
class CorpusTest {
  @TempDir static Path directory;

  @BeforeAll
  static void unpack() {
    Path archive = Project.shared("corpus/gcc-torture-O2.tar.xz");
    Tool.of("tar", "-xf", archive, "--strip-components=1").in(directory).run().check();
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void everyProgramExitsWithZeroAfterTheExpectedInstructions(Engine engine) throws IOException {
    List<String> rows = Files.readAllLines(directory.resolve("instructions.tsv"));
    assertThat(rows).hasSize(1639);

    List<String> wrong =
        rows.parallelStream()
            .map(row -> check(row.split("\t", -1), engine))
            .flatMap(Optional::stream)
            .toList();

    assertThat(wrong).isEmpty();
  }

  private static Optional<String> check(String[] row, Engine engine) {
    long expected = Long.parseLong(row[1]);
    try (Board board =
        Board.builder().engine(engine).image(directory.resolve(row[0] + ".elf")).build()) {
      EmulatedBoard target = SimulatedBoard.unwrap(board);
      Stop stop = target.machine().run(Long.MAX_VALUE, 2 * expected);
      long ran = target.machine().cpu().instructions;
      return stop.reason() == Stop.Reason.EXITED && stop.status() == 0 && ran == expected
          ? Optional.empty()
          : Optional.of(
              row[0] + ": " + target.describe(stop) + " after " + ran + " of " + expected);
    }
  }
}
