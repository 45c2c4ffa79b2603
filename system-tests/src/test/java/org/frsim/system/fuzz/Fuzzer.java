package org.frsim.system.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;

/**
 * Runs Jazzer on a target in a JVM of its own. A target is a public class with a {@code public
 * static void fuzzerTestOneInput} that takes a {@code byte[]} or a {@code FuzzedDataProvider} and
 * catches only the exception by which its parser refuses input. Any other exception, a hang or
 * running out of memory fails the test. {@code -Dfuzz.seconds=N} gives each target a long run.
 */
public final class Fuzzer {
  private static final int SECONDS_PER_INPUT = 30;

  private Fuzzer() {}

  /**
   * Fails the test if Jazzer finds anything.
   *
   * @param seeds well-formed inputs to start from
   * @param scratch an empty directory
   * @param options more of them for Jazzer
   */
  public static void run(
      Class<?> target, int runs, List<byte[]> seeds, Path scratch, Object... options) {
    int seconds = Integer.getInteger("fuzz.seconds", 0);
    Path findings = Path.of("target", "fuzz", target.getSimpleName()).toAbsolutePath();
    Path corpus = scratch.resolve("corpus");
    try {
      Files.createDirectories(findings);
      Files.createDirectories(corpus);
      for (int i = 0; i < seeds.size(); i++) {
        Files.write(corpus.resolve("seed" + i), seeds.get(i));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Result result =
        Tool.of(Path.of(System.getProperty("java.home"), "bin", "java"))
            .with("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
            .with("-XX:+EnableDynamicAgentLoading", "-XX:-OmitStackTraceInFastThrow")
            .with("-cp", System.getProperty("java.class.path"))
            .with("com.code_intelligence.jazzer.Jazzer", "--target_class=" + target.getName())
            .with(options)
            .with("--instrumentation_includes=org.frsim.**")
            .with("--custom_hook_includes=org.frsim.**", "--reproducer_path=" + findings)
            .with("-artifact_prefix=" + findings + "/", "-timeout=" + SECONDS_PER_INPUT, "-seed=1")
            .with(seconds > 0 ? new Object[] {"-max_total_time=" + seconds} : repeatable(runs))
            .with(corpus)
            .in(scratch)
            .timeout(Duration.ofMinutes(5).plusSeconds(seconds))
            .run();
    String report = result.err().replaceAll("(?m)^(#\\d+|INFO:).*\\n", "");
    assertThat(result.status()).as("%s; the input is in %s", report, findings).isZero();
    assertThat(report).containsPattern("Done \\d+ runs");
  }

  /**
   * The seed is not enough. libFuzzer rereads its corpus by the host's clock, and is guided by the
   * operands of comparisons and by how often a branch is taken, which differ between runs.
   */
  private static Object[] repeatable(int runs) {
    return new Object[] {"-runs=" + runs, "-reload=0", "-use_cmp=0", "-use_counters=0"};
  }
}
