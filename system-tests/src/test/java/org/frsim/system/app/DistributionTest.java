package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A copy of the checkout, in a directory with a space in its name, as a stranger would use it. */
class DistributionTest {
  private static final String GREETING = "Hello from the MB91403";

  @TempDir static Path scratch;

  private static Path checkout;

  @BeforeAll
  static void copyTheSources() throws IOException {
    checkout = Files.createDirectory(scratch.resolve("my checkout"));
    String copy =
        "tar -c --exclude=target --exclude=.git --exclude=node_modules . | tar -x -C \"$0\"";
    Tool.of("sh", "-c", copy, checkout).in(Project.root()).run().check();
  }

  @Test
  void theLauncherBuildsOnceAndAgainOnlyAfterAChange() throws IOException {
    Path link = Files.createSymbolicLink(scratch.resolve("frsim"), checkout.resolve("frsim"));
    Tool demo = Tool.of(link, "demo", "hello").in(scratch);
    try (Running first = demo.start();
        Running second = demo.start()) {
      List<Result> results = List.of(first.finish().check(), second.finish().check());

      assertThat(results).allMatch(result -> result.out().startsWith(GREETING));
      assertThat(results).filteredOn(result -> result.err().contains("building")).hasSize(1);
    }
    assertThat(demo.run().check().err()).isEmpty();

    Path source = Files.writeString(checkout.resolve("core/src/main/java/Broken.java"), "class {");
    Result broken = demo.run();
    Files.delete(source);

    assertThat(broken.check(2).err()).contains("Broken.java", "the build failed");
    assertThat(broken.out()).isEmpty();
  }

  @Test
  void theReleaseRunsOnJdk17And25() throws IOException {
    String archive =
        Tool.of(checkout.resolve("app/release/build"))
            .run()
            .check()
            .out()
            .replaceAll("\033\\[0m", "")
            .strip();
    Path home = Files.createDirectory(scratch.resolve("my tools"));
    Tool.of("tar", "-xf", archive, "--strip-components=1").in(home).run().check();

    for (int version : new int[] {17, 25}) {
      Tool frsim =
          Tool.of(home.resolve("bin/frsim"), "test", home.resolve("firmware/demos/web/web.yaml"));
      Result result =
          frsim
              .in(scratch)
              .environment("JAVA_HOME", jdk(version))
              .environment("XDG_CACHE_HOME", scratch)
              .run();
      assertThat(result.check().out()).endsWith("1 passed, 0 failed\n");
      assertThat(result.err()).isEmpty();
    }
    assertThat(home.resolve("share/man/man1/frsim.1")).content().contains("\\-\\-max\\-time");
    assertThat(home.resolve("share/bash-completion/completions/frsim"))
        .content()
        .contains("--max-time");
    assertThat(checkout.resolve("api/target"))
        .isDirectoryContaining("glob:**-sources.jar")
        .isDirectoryContaining("glob:**-javadoc.jar");
  }

  @Test
  void aSeparateMavenProjectTestsFirmwareThroughTheInstalledArtifact() throws IOException {
    String repository = "-Dmaven.repo.local=" + repositoryWithoutFrsim();
    Tool.of("mvn", "-B", "-q", repository, "-Dmaven.test.skip", "-pl", "api", "-am", "install")
        .in(checkout)
        .run()
        .check();
    Path project = scratch.resolve("user");
    Tool.of("cp", "-R", checkout.resolve("docs/example-project"), project).run().check();
    Files.copy(Project.demo("web"), project.resolve("firmware.elf"));

    Result result = Tool.of("mvn", "-B", repository, "test").in(project).run().check();

    assertThat(result.out()).contains("Tests run: 1, Failures: 0, Errors: 0, Skipped: 0");
    assertThat(Files.readAllLines(project.resolve("src/test/java/FirmwareTest.java")))
        .hasSizeLessThan(20);
  }

  /** Links to all that Maven has fetched, so that installing touches none of the user's own. */
  private static Path repositoryWithoutFrsim() throws IOException {
    Path real = Path.of(System.getProperty("localRepository"));
    Path own = scratch.resolve("repository");
    for (String level : List.of("", "org")) {
      Files.createDirectories(own.resolve(level));
      try (Stream<Path> groups = Files.list(real.resolve(level))) {
        for (Path group :
            groups.filter(path -> !path.endsWith("org") && !path.endsWith("frsim")).toList()) {
          Files.createSymbolicLink(own.resolve(real.relativize(group)), group);
        }
      }
    }
    return own;
  }

  private static Path jdk(int version) throws IOException {
    try (Stream<Path> homes = Files.list(Path.of("/usr/lib/jvm"))) {
      for (Path home : homes.toList()) {
        Path release = home.resolve("release");
        if (Files.exists(release)
            && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
          return home;
        }
      }
    }
    throw new AssertionError("this suite needs JDK " + version + " under /usr/lib/jvm");
  }
}
