package org.frsim.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** {@code bench/run}. It exits with 1 if a target is missed or a benchmark fails. */
public final class Main {
  private static final String SUFFIX = "Benchmark.class";
  private static final String QUICK = "--quick";

  private Main() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Map<String, String> classes = findBenchmarks();
    List<String> names = new ArrayList<>(List.of(arguments));
    boolean quick = names.remove(QUICK);
    if (names.remove("--list")) {
      classes.keySet().forEach(System.out::println);
      return;
    }
    if (!classes.keySet().containsAll(names)) {
      System.err.println("usage: bench/run [--list] [--quick] [NAME...]");
      System.err.println("the names are: " + String.join(" ", classes.keySet()));
      System.exit(2);
    }
    Bench.row("benchmark", "what", "figure", "target", "");
    boolean allMet = true;
    for (String name : names.isEmpty() ? classes.keySet() : names) {
      allMet &= fork(name, Objects.requireNonNull(classes.get(name)), quick) == 0;
    }
    System.exit(allMet ? 0 : 1);
  }

  private static int fork(String name, String className, boolean quick)
      throws IOException, InterruptedException {
    return new ProcessBuilder(
            Bench.java(),
            "@app/jvm.options",
            "-cp",
            System.getProperty("java.class.path"),
            Fork.class.getName(),
            name,
            className,
            Boolean.toString(quick))
        .inheritIO()
        .start()
        .waitFor();
  }

  /** Class names by benchmark name. */
  private static Map<String, String> findBenchmarks() throws IOException {
    Map<String, String> classes = new TreeMap<>();
    try (Stream<Path> files = Files.list(Path.of("bench/target/classes/org/frsim/bench"))) {
      for (Path file : files.toList()) {
        String fileName = file.getFileName().toString();
        if (fileName.endsWith(SUFFIX) && !fileName.contains("$")) {
          String stem = fileName.substring(0, fileName.length() - SUFFIX.length());
          String name = stem.replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
          classes.put(name, "org.frsim.bench." + stem + "Benchmark");
        }
      }
    }
    return classes;
  }
}
