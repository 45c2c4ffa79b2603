package org.frsim.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** A tiny program from start to exit, against an empty Java program. */
final class StartBenchmark implements Benchmark {
  private static final int TRIES = 21;

  @Override
  public void run(Bench bench) throws Exception {
    Path scratch = bench.scratch();
    String empty = "class Empty { public static void main(String[] arguments) {} }";
    Path source = Files.writeString(scratch.resolve("Empty.java"), empty);
    bench.command(Bench.java() + "c", source).expect(0);
    Path tiny = scratch.resolve("tiny.elf");
    Path tinySource = Files.writeString(scratch.resolve("tiny.c"), "int main(void) { return 0; }");
    bench.command("fr30-elf-gcc", "-O2", tinySource, "-o", tiny).expect(0);

    Callable<Double> java =
        () -> bench.command(Bench.java(), "-cp", scratch, "Empty").expect(0).seconds();
    bench.note("an empty Java program, ms", 1000 * bench.median(TRIES, java));
    for (Path image : List.of(tiny, bench.demo("hello"))) {
      double ratio =
          bench.median(TRIES, () -> bench.frsim("run", image).expect(0).seconds() / java.call());
      bench.atMost(image.getFileName() + ", times an empty Java program", ratio, 5);
    }
  }
}
