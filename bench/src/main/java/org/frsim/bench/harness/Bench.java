package org.frsim.bench.harness;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs processes and reports figures for a benchmark. It works from the root of the checkout. */
public final class Bench {
  /** frsim's exit status when a limit ends the run. */
  public static final int LIMIT_REACHED = 124;

  private final String name;
  private final boolean quick;
  private final Path scratch;
  private int builds;
  private boolean missed;

  Bench(String name, boolean quick, Path scratch) {
    this.name = name;
    this.quick = quick;
    this.scratch = scratch;
  }

  /** The full size, or under {@code --quick} one that only shows that the benchmark works. */
  public long size(long full, long whenQuick) {
    return quick ? whenQuick : full;
  }

  /** A directory that is deleted afterwards. */
  public Path scratch() {
    return scratch;
  }

  /**
   * A file of the outside test material: under {@code $FRSIM_SHARED}, or else {@code ../shared}.
   */
  public Path shared(String path) {
    return Path.of(Objects.requireNonNullElse(System.getenv("FRSIM_SHARED"), "../shared"), path);
  }

  public Path demo(String demo) {
    return Path.of("firmware", "demos", demo, demo + ".elf").toAbsolutePath();
  }

  /** Builds {@code bench/firmware/DIRECTORY} with the kit, with macros such as {@code N=3}. */
  public Path firmware(String directory, String... macros)
      throws IOException, InterruptedException {
    // The kit's objects are kept from one build to the next. The firmware's own depend on the
    // macros.
    Path build = scratch.resolve("build");
    command("rm", "-rf", build.resolve("app")).expect(0);
    Path image = scratch.resolve(directory + builds++ + ".elf");
    Path sources = Path.of("bench", "firmware", directory);
    boolean hasMakefile = Files.exists(sources.resolve("Makefile"));
    String defines = macros.length == 0 ? "" : "-D" + String.join(" -D", macros);
    command(
            "make",
            "-C",
            sources,
            "-f",
            hasMakefile ? "Makefile" : "../../../firmware/kit/kit.mk",
            "BUILD=" + build,
            "IMAGE=" + image,
            "CPPFLAGS=" + defines)
        .expect(0);
    return image;
  }

  public Measured frsim(Object... arguments) throws IOException, InterruptedException {
    return command(Stream.concat(Stream.of("./frsim"), Stream.of(arguments)).toArray());
  }

  /** Runs a program to its end, with no input. */
  public Measured command(Object... words) throws IOException, InterruptedException {
    Path usage = scratch.resolve("usage");
    Path out = scratch.resolve("out");
    Path err = scratch.resolve("err");
    ProcessBuilder builder = new ProcessBuilder("time", "-qf", "%U %S %M", "-o", usage.toString());
    Stream.of(words).map(String::valueOf).forEach(builder.command()::add);
    builder.redirectInput(Path.of("/dev/null").toFile());
    builder.redirectOutput(out.toFile()).redirectError(err.toFile());
    long start = System.nanoTime();
    int status = builder.start().waitFor();
    double seconds = secondsSince(start);
    double[] used =
        Pattern.compile(" ")
            .splitAsStream(Files.readString(usage).strip())
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new Measured(status, seconds, used[0] + used[1], used[2] / 1024, text(out), text(err));
  }

  /** The median of several tries, or under {@code --quick} the only one. */
  public double median(int tries, Callable<Double> figure) throws Exception {
    double[] figures = new double[quick ? 1 : tries];
    for (int i = 0; i < figures.length; i++) {
      figures[i] = figure.call();
    }
    Arrays.sort(figures);
    return figures[figures.length / 2];
  }

  public void atLeast(String what, double figure, double target) {
    judge(what, figure, ">= " + number(target), figure >= target);
  }

  public void atMost(String what, double figure, double target) {
    judge(what, figure, "<= " + number(target), figure <= target);
  }

  /** A figure that has no target. */
  public void note(String what, double figure) {
    row(name, what, number(figure), "", "");
  }

  /** The time since a reading of {@link System#nanoTime}. */
  public static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  /** The {@code java} that runs this benchmark. */
  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  boolean hasMissed() {
    return missed;
  }

  static void row(String benchmark, String what, String figure, String target, String verdict) {
    String row = "%-14s %-62s %9s %9s  %s".formatted(benchmark, what, figure, target, verdict);
    System.out.println(row.stripTrailing());
  }

  /** Targets hold for the full sizes only. */
  private void judge(String what, double figure, String target, boolean met) {
    missed |= !met && !quick;
    row(name, what, number(figure), target, quick ? "not judged" : met ? "met" : "MISSED");
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }
}
