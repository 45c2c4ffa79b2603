package org.frsim.system.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.frsim.debug.code.CodeMap;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The linker's symbol table is the truth, and GNU's tools are the judges of an export. */
class StrippedCodeTest {
  @TempDir Path directory;

  private Path stripped(Path elf) {
    Path records = directory.resolve(elf.getFileName() + ".mhx");
    Tool.of("fr30-elf-objcopy", "-O", "srec", elf, records).run().check();
    return records;
  }

  /** Prints the figures that docs/images.md gives. */
  @Test
  void findsNearlyEveryFunctionAndFewFalseOnes() {
    List<Path> programs = new ArrayList<>();
    Stream.of("hello", "tasks", "crypto", "ipsec", "web").map(Project::demo).forEach(programs::add);
    programs.add(Project.shared("bench/deflate.fr30.elf"));
    programs.add(Project.shared("bench/lua.fr30.elf"));
    for (Path elf : programs) {
      Set<Integer> real =
          Image.read(elf.toString()).symbols().all().stream()
              .filter(symbol -> symbol.isCode() && symbol.size() > 0)
              .map(Symbol::address)
              .collect(Collectors.toSet());
      List<CodeMap.Function> found =
          new CodeMap(Program.read(List.of(stripped(elf).toString()))).functions();
      long right = found.stream().filter(function -> real.contains(function.address())).count();
      String figures =
          elf.getFileName()
              + ": "
              + right
              + " of "
              + real.size()
              + " found, "
              + (found.size() - right)
              + " false";
      System.out.println(figures);
      assertThat(100 * right).as(figures).isGreaterThanOrEqualTo(98L * real.size());
      assertThat(100 * (found.size() - right)).as(figures).isLessThanOrEqualTo(2L * real.size());
    }
  }

  @Test
  void gnuToolsReadAnExportWhichHasTheSameBytes() throws IOException {
    Path records = stripped(Project.demo("tasks"));
    Path elf = directory.resolve("export.elf");
    Project.frsim("export", records, "--elf", elf).run().check();

    Result readelf = Tool.of("fr30-elf-readelf", "-a", elf).run().check();
    assertThat(readelf.err()).isEmpty();
    assertThat(readelf.out())
        .contains("Fujitsu FR30")
        .containsPattern("FUNC +GLOBAL +DEFAULT +1 irq_63");
    assertThat(Tool.of("fr30-elf-objdump", "-d", elf).run().check().out())
        .containsPattern("<irq_63>:\\s+\\w+:\\s+83 ef\\s+andccr");
    Tool.of("fr30-elf-objcopy", "-I", "srec", "-O", "binary", records, records + ".bin")
        .run()
        .check();
    Tool.of("fr30-elf-objcopy", "-O", "binary", elf, elf + ".bin").run().check();
    assertThat(Files.mismatch(Path.of(records + ".bin"), Path.of(elf + ".bin"))).isEqualTo(-1);
  }

  @Test
  void namesTheTasksOfAStrippedKernelInEachReport() throws IOException {
    Path elf = Project.demo("tasks");
    String heartbeat =
        String.format(
            "sub_%08x",
            Image.read(elf.toString()).symbols().named("heartbeat").orElseThrow().address());
    Path timeline = directory.resolve("timeline.json");
    Path profile = directory.resolve("profile.json");
    Result run =
        Project.frsim(
                "run",
                stripped(elf),
                "--max-time",
                "250ms",
                "--stack-use",
                "--timeline",
                timeline,
                "--profile",
                profile)
            .run()
            .check(124);

    assertThat(run.err()).contains("task 2 (" + heartbeat + ")");
    assertThat(profile).content().containsPattern("task sub_\\w+ at 0x00101048").contains("irq_63");
    String script =
        """
        import json, sys
        slices = [e for e in json.load(open(sys.argv[1]))["traceEvents"] if e["ph"] == "X"]
        tasks = [e for e in slices if e["cat"] == "task"]
        print(len({e["tid"] for e in tasks}), round(sum(e["dur"] for e in tasks) / 1000))
        print(sum(e["name"] == "irq_24" for e in slices))
        """;
    // Main and four tasks share the whole time. The demo ticks each 10 ms, after its greeting.
    assertThat(Tool.of("python3", "-c", script, timeline).run().check().out())
        .isEqualTo("5 250\n24\n");
  }
}
