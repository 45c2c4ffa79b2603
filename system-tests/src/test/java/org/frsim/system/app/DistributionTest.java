package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * A fresh clone and a release, in directories with spaces in their names, as strangers use them.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DistributionTest {
  private static final String GREETING = "Hello from the MB91403";

  @TempDir static Path scratch;
  private static Path checkout;

  /** The files as they are now are committed elsewhere, so that uncommitted work is tried too. */
  @BeforeAll
  static void cloneTheSources() {
    Path origin = scratch.resolve("origin.git");
    checkout = scratch.resolve("my checkout");
    git("init", "--bare", origin);
    git("--git-dir", origin, "--work-tree", Project.root(), "add", "--all");
    git("--git-dir", origin, "--work-tree", Project.root(), "commit", "-m", "All");
    git("clone", "file://" + origin, checkout);
  }

  /** JUnit would warn of each link that leads out of its directory. */
  @AfterAll
  static void removeTheLinks() {
    Tool.of("find", scratch, "-type", "l", "-delete").run().check();
  }

  /** It comes first, as the other tests leave compiled classes in the clone. */
  @Test
  @Order(1)
  void aCloneBuildsItselfOnceAndRunsTheDemoOnJdk17And25() throws Exception {
    Path link = Files.createSymbolicLink(scratch.resolve("frsim"), checkout.resolve("frsim"));
    Tool hello = Tool.of(link, "demo", "hello").in(scratch).environment("JAVA_HOME", jdk(25));
    try (Running first = hello.start();
        Running second = hello.start()) {
      List<Result> results = List.of(first.finish().check(), second.finish().check());
      assertThat(results).allMatch(result -> result.out().startsWith(GREETING));
      assertThat(results).filteredOn(result -> result.err().contains("building")).hasSize(1);
    }
    assertThat(hello.run().check().err()).isEmpty();
    assertRunsTheDemo(link);
  }

  @Test
  void theReleaseRunsTheDemoOnJdk17And25() throws Exception {
    Path archive =
        Path.of(Tool.of(checkout.resolve("app/release/build")).run().check().out().strip());
    Path home = Files.createDirectory(scratch.resolve("my tools"));
    Tool.of("tar", "-xf", archive, "--strip-components=1").in(home).run().check();
    assertRunsTheDemo(
        Files.createSymbolicLink(scratch.resolve("linked"), home.resolve("bin/frsim")));

    // The job that the manual shows for CI, by a user whose home cannot be written.
    Tool.of("sh", "-c", "bin/frsim test firmware/demos/*/*.yaml --junit results.xml")
        .in(home)
        .environment("XDG_CACHE_HOME", "/dev/null")
        .run()
        .check();
    assertThat(home.resolve("results.xml")).content().contains("web.yaml", "failures=\"0\"");

    assertThat(DocumentLinks.broken(home)).isEmpty();
    assertThat(home.resolve("firmware/toolchain/build")).isExecutable();
    assertThat(Tool.of("jar", "--list", "--file", home.resolve("editors/frsim.vsix")).run().out())
        .contains("extension.vsixmanifest", "extension/package.json", "extension/extension.js");
    assertNamesEveryLibrary(home);
    followTheTutorials(archive);

    String complete =
        ". share/bash-completion/completions/frsim; COMP_WORDS=(frsim run --max-t); COMP_CWORD=2;"
            + " COMP_LINE=${COMP_WORDS[*]}; _complete_frsim; echo $COMPREPLY";
    assertThat(Tool.of("bash", "-c", complete).in(home).run().out()).isEqualTo("--max-time\n");
    assertThat(home.resolve("share/man/man1/frsim.1")).content().contains("\\-\\-max\\-time");
    assertThat(home.resolve("bin/frsim.cmd")).content().startsWith("@echo off\r\n");

    String version = archive.getFileName().toString().replaceAll("frsim-|\\.tar\\.gz", "");
    assertThat(archive.resolveSibling("maven/org/frsim/frsim-api").resolve(version))
        .isDirectoryContaining("glob:**-sources.jar")
        .isDirectoryContaining("glob:**-javadoc.jar");
  }

  /** It comes last, as a failed build leaves the others more to compile. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aBuildThatFailsSaysWhyOnStderr() throws IOException {
    Files.writeString(checkout.resolve("core/src/main/java/Broken.java"), "class {");
    Result broken = Tool.of(checkout.resolve("frsim"), "demo", "hello").run();
    assertThat(broken.check(2).err()).contains("Broken.java", "the build failed");
    assertThat(broken.out()).isEmpty();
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

  @Test
  void everyLinkOfTheCheckoutLeadsSomewhere() throws IOException {
    assertThat(DocumentLinks.broken(checkout)).isEmpty();
  }

  private static void assertNamesEveryLibrary(Path home) throws IOException {
    String notices = Files.readString(home.resolve("NOTICES.md"));
    try (Stream<Path> files = Files.list(home.resolve("lib"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .filteredOn(name -> name.endsWith(".jar") && !name.startsWith("frsim-"))
          .isNotEmpty()
          .allMatch(name -> notices.contains("`" + name + "`"));
    }
  }

  /** Runs the pages' own commands, in a directory without spaces, as make needs. */
  private static void followTheTutorials(Path archive) throws IOException {
    Path home = Files.createDirectory(scratch.resolve("tutorial"));
    Tool.of("tar", "-xf", archive, "--strip-components=1").in(home).run().check();

    Path first = home.resolve("docs/first-firmware.md");
    Files.writeString(home.resolve("main.c"), blockWith(first, "int main"));
    String ticker = blockWith(first, "mkdir ~/ticker") + "cp ~/main.c . && make -s -j2 run";
    assertThat(script(ticker, home, home).out())
        .isEqualToNormalizingNewlines(blockWith(first, "tick 1"));

    String plugIn = blockWith(home.resolve("docs/adding-a-device.md"), "javac");
    script(
        "FRSIM=~/lib/* PATH=~/bin:$PATH\n" + plugIn, home.resolve("docs/examples/countdown"), home);
  }

  private static Result script(String commands, Path directory, Path home) {
    return Tool.of("bash", "-e", "-c", commands)
        .in(directory)
        .environment("HOME", home)
        .run()
        .check();
  }

  /** The content of the page's fenced block that holds this text. */
  private static String blockWith(Path page, String text) throws IOException {
    return Pattern.compile("(?ms)^```\\w*\n(.*?)^```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .filter(block -> block.contains(text))
        .findFirst()
        .orElseThrow();
  }

  private static void assertRunsTheDemo(Path frsim) throws Exception {
    for (int version : new int[] {17, 25}) {
      try (Running demo =
          Tool.of(frsim, "demo", "--net", "user,forward=tcp:0:80", "--web", "0")
              .in(scratch)
              .environment("JAVA_HOME", jdk(version))
              .environment("XDG_CACHE_HOME", scratch)
              .start()) {
        URI page = URI.create(demo.awaitErr("the board's page is at (\\S+)\n").group(1));
        demo.awaitOut("serving HTTP");
        try (InputStream content = page.toURL().openStream()) {
          assertThat(content).asString(StandardCharsets.UTF_8).contains("</html>");
        }
        demo.signal("TERM");
        assertThat(demo.finish().check(143).err().lines())
            .allMatch(line -> line.startsWith("frsim: "));
      }
    }
  }

  private static void git(Object... arguments) {
    Tool.of("git", "-c", "user.name=frsim", "-c", "user.email=frsim@example.com")
        .with(arguments)
        .environment("GIT_CONFIG_GLOBAL", "/dev/null")
        .in(scratch)
        .run()
        .check();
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
