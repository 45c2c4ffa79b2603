package org.frsim.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** What {@code --profile} costs where unwinding is hard: with no symbols, and with deep stacks. */
final class ProfileBenchmark implements Benchmark {
  private static final int DEPTH = 100;
  private static final int CALL_CHAINS_PER_FUNCTION = 10;

  @Override
  public void run(Bench bench) throws Exception {
    Path records = bench.scratch().resolve("tasks.srec");
    bench.command("fr30-elf-objcopy", "-O", "srec", bench.demo("tasks"), records).expect(0);
    compare(bench, "the tasks demo as S-records", records);
    for (long functions : new long[] {bench.size(100, 10), bench.size(1000, 20)}) {
      compare(bench, functions + " functions, " + DEPTH + " deep", deepProgram(bench, functions));
    }
  }

  private static void compare(Bench bench, String what, Object... arguments) throws Exception {
    Object[] plain = Stream.concat(Stream.of("run"), Stream.of(arguments)).toArray();
    Object[] profiled =
        Stream.concat(Stream.of(plain), Stream.of("--profile", bench.scratch().resolve("out.json")))
            .toArray();
    double ratio =
        bench.median(
            3,
            () ->
                bench.frsim(profiled).expect(0).seconds() / bench.frsim(plain).expect(0).seconds());
    bench.atMost(what + ", times a plain run", ratio, 1.5);
  }

  /** Functions that call each other at random, so that hardly two stacks are alike. */
  private static Path deepProgram(Bench bench, long functions) throws Exception {
    StringBuilder source =
        new StringBuilder(
            "volatile unsigned sum; extern unsigned (*const all[])(int, unsigned);\n");
    StringBuilder table = new StringBuilder("unsigned (*const all[])(int, unsigned) = {");
    for (int i = 0; i < functions; i++) {
      source.append(
          """
          unsigned f%d(int depth, unsigned x) {
            for (int i = 0; i < 8; i++) sum += x = x * 1664525 + %d;
            return depth == 0 ? x : x + all[(x >> 8) %% %d](depth - 1, x);
          }
          """
              .formatted(i, 2 * i + 1, functions));
      table.append('f').append(i).append(',');
    }
    source.append(table).append("};\n");
    source.append(
        "int main(void) { for (int i = 0; i < %d; i++) f0(%d, i); return 0; }\n"
            .formatted(CALL_CHAINS_PER_FUNCTION * functions, DEPTH));
    Path file = Files.writeString(bench.scratch().resolve("deep.c"), source);
    Path image = bench.scratch().resolve("deep.elf");
    bench.command("fr30-elf-gcc", "-O0", "-g", file, "-o", image).expect(0);
    return image;
  }
}
