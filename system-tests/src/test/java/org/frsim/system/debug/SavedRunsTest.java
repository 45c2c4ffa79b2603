package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --save}, {@code --restore}, {@code --record} and {@code --replay}. */
class SavedRunsTest {
  @TempDir Path directory;

  @Test
  void aRestoredRunGoesOnAsIfItHadNeverStopped() throws IOException {
    Path file = directory.resolve("tasks.snap");
    Result whole =
        Project.frsim("run", Project.demo("tasks"), "--max-time", "600ms", "--stats")
            .run()
            .check(124);
    Result first =
        Project.frsim("run", Project.demo("tasks"), "--max-instructions", 1_234_567, "--save", file)
            .run()
            .check(124);
    Result second =
        Project.frsim("run", "--restore", file, "--max-time", "600ms", "--stats").run().check(124);
    assertThat(second.out()).isNotEmpty();
    assertThat(first.out() + second.out()).isEqualTo(whole.out());
    assertThat(counts(second)).isEqualTo(counts(whole));

    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 1000));
    assertThat(Project.frsim("run", "--restore", file).run().check(2).err())
        .contains("tasks.snap: the snapshot is truncated");
  }

  @Test
  void aLiveRunWithKeyboardAndNetworkReplaysOffline() throws IOException {
    Path file = directory.resolve("web.rec");
    Path snapshot = directory.resolve("web.snap");
    Result live;
    try (Running frsim =
        Project.frsim(
                "run",
                Project.demo("web"),
                "--net",
                "user,forward=tcp:0:80",
                "--uart0",
                "tcp:0",
                "--record",
                file,
                "--save",
                snapshot,
                "--stats")
            .start()) {
      String url = "http://" + frsim.awaitErr("forwarding tcp (\\S+) to").group(1);
      int port = Integer.parseInt(frsim.awaitErr("uart0 is on .*:(\\d+)\n").group(1));
      try (Socket keyboard = new Socket(InetAddress.getLoopbackAddress(), port)) {
        keyboard.setSoTimeout(60_000);
        Tool.of(
                "curl",
                "--fail",
                "--silent",
                "--noproxy",
                "*",
                "--retry",
                5,
                "--retry-all-errors",
                url)
            .run()
            .check();
        keyboard.getOutputStream().write("typed\r~".getBytes(StandardCharsets.US_ASCII));
        for (int next = 0; next != '~'; next = keyboard.getInputStream().read()) {
          assertThat(next).isNotNegative();
        }
      }
      frsim.signal("TERM");
      live = frsim.finish();
    }
    Result replay =
        Project.frsim("run", "--replay", file, "--stats", "--engine", "interpreter")
            .run()
            .check(124);
    assertThat(replay.out()).contains("typed", "address 10.0.2.15, 1 requests").endsWith("~");
    assertThat(counts(replay)).isEqualTo(counts(live));
    String instructions = counts(live).replaceAll("instructions=(\\d+).*", "$1");
    assertThat(
            Project.frsim("debug", "--restore", snapshot)
                .run("print $instructions\nbt")
                .check()
                .out())
        .contains("$1 = " + instructions + "\n", " in main ()");
  }

  @Test
  void aPlugInDeviceCarriesOnButOnlyABoardFileLoadsIt() throws IOException {
    Path example = Project.root().resolve("docs/examples/countdown");
    Files.copy(example.resolve("board.yaml"), directory.resolve("board.yaml"));
    run(
        "javac",
        "-proc:none",
        "-cp",
        System.getProperty("java.class.path"),
        "-d",
        directory.resolve("out"),
        example.resolve("Countdown.java"));
    run("jar", "cf", directory.resolve("countdown.jar"), "-C", directory.resolve("out"), ".");

    // The snapshot is taken at 1 ms, with 1000 steps of 500 ns still to count.
    Project.frsim("debug", Project.demo("tasks"), "--board", "board.yaml", "--max-time", "1ms")
        .in(directory)
        .run(
            "continue\nset countdown.DELAY = 1000\nset countdown.CONTROL = 1\nsave counting.snap\n")
        .check();

    assertThat(
            Project.frsim("run", "--restore", "counting.snap").in(directory).run().check(2).err())
        .contains("plug-in devices", "--board");
    assertThat(
            Project.frsim(
                    "debug",
                    "--restore",
                    "counting.snap",
                    "--board",
                    "board.yaml",
                    "--max-time",
                    "2ms")
                .in(directory)
                .run("print countdown.CONTROL.DONE\ncontinue\nprint countdown.CONTROL.DONE\n")
                .check(124)
                .out())
        .contains("$1 = 0\n", "$2 = 1\n");
  }

  @Test
  void aFullDiskLeavesTheOldFilesAsTheyWere() throws IOException {
    Path snapshot = Files.writeString(directory.resolve("old.snap"), "old");
    Path recording = Files.writeString(directory.resolve("old.rec"), "old");
    Project.frsim("--version").run().check();

    Result result =
        Tool.of("sh", "-c", "ulimit -f 2 && exec \"$@\"", "sh", Project.root().resolve("frsim"))
            .with("run", Project.demo("hello"), "--save", snapshot, "--record", recording)
            .environment("LC_ALL", "C")
            .run()
            .check(2);

    assertThat(result.err()).contains("old.snap: File too large", "old.rec: File too large");
    assertThat(directory.toFile().list()).hasSize(2);
    assertThat(snapshot).hasContent("old");
    assertThat(recording).hasContent("old");
  }

  @Test
  void aReplayGetsTheHostsAnswersFromTheFileAndEndsAsTheRunDid() {
    Path file = directory.resolve("echo.rec");
    Path image =
        Project.compile(
            directory,
            "echo",
            "#include <stdio.h>\nint main(void) { char s[9]; return puts(fgets(s, 9, stdin)), 7; }");
    Project.frsim("run", image, "--record", file).run("secret").check(7);
    assertThat(Project.frsim("run", "--replay", file).run("other").check(7).out())
        .isEqualTo("secret\n");
  }

  private static void run(String jdkTool, Object... arguments) {
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(jdkTool).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }

  private static String counts(Result result) {
    Matcher counts = Pattern.compile("instructions=\\d+ cycles=\\d+").matcher(result.err());
    assertThat(counts.find()).as(result.err()).isTrue();
    return counts.group();
  }
}
