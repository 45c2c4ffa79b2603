package org.frsim.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Runs one benchmark in a fresh JVM, so that no other benchmark affects its compiled code. */
public final class Fork {
  private Fork() {}

  /** Takes the benchmark's name, its class, and whether to be quick. */
  public static void main(String[] arguments) throws IOException {
    Path scratch = Files.createTempDirectory("frsim-bench");
    Bench bench = new Bench(arguments[0], Boolean.parseBoolean(arguments[2]), scratch);
    boolean met = false;
    try {
      var constructor =
          Class.forName(arguments[1]).asSubclass(Benchmark.class).getDeclaredConstructor();
      constructor.setAccessible(true);
      constructor.newInstance().run(bench);
      met = !bench.hasMissed();
    } catch (Exception e) {
      Bench.row(arguments[0], e.toString(), "", "", "FAILED");
    } finally {
      delete(scratch);
    }
    System.exit(met ? 0 : 1);
  }

  private static void delete(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
