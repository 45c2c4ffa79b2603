package org.frsim.emulation.semihosting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostFilesTest {
  private static final int READ = 0;
  private static final int WRITE_NEW = 0x601;
  private static final int APPEND = 0x209;
  private static final int CREATE_ONLY = 0xA01;

  private Path root;
  private Path secret;
  private HostFiles files;

  @BeforeEach
  void makeDirectories(@TempDir Path outside) throws IOException {
    root = Files.createDirectory(outside.resolve("root")).toRealPath();
    secret = Files.writeString(outside.resolve("root-secret"), "secret");
    Files.createDirectory(root.resolve("sub"));
    Files.writeString(root.resolve("data"), "0123456789");
    Files.createSymbolicLink(root.resolve("inner"), Path.of("data"));
    Files.createSymbolicLink(root.resolve("leak"), secret);
    Files.createSymbolicLink(root.resolve("up"), outside);
    Files.createSymbolicLink(root.resolve("dangling"), outside.resolve("new"));
    files = new HostFiles(root);
  }

  @Test
  void readsAndSeeksThroughALinkThatStaysInside() {
    int file = files.open("sub/../inner", READ);

    assertThat(files.seek(file, -4, 2)).isEqualTo(6);
    assertThat(files.read(file, 100)).asString(UTF_8).isEqualTo("6789");
    assertThat(files.read(file, 100)).isEmpty();
    assertThat(files.seek(file, -11, 1)).isEqualTo(-1);
    assertThat(files.write(file, new byte[1])).isEqualTo(-1);
    assertThat(files.close(file)).isZero();
    assertThat(files.close(file)).isEqualTo(-1);
  }

  @Test
  void truncatesAppendsAndUnlinks() {
    files.write(files.open("data", WRITE_NEW), "ab".getBytes(UTF_8));
    files.write(files.open("data", APPEND), "c".getBytes(UTF_8));
    files.close();

    assertThat(root.resolve("data")).hasContent("abc");
    assertThat(files.open("data", CREATE_ONLY)).isEqualTo(-1);
    assertThat(files.unlink("data")).isZero();
    assertThat(root.resolve("data")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../root-secret",
        "sub/../../root-secret",
        "leak",
        "up/root-secret",
        "up/new",
        "dangling",
        "../new",
        "..",
        "sub",
        "",
        "/"
      })
  void reachesNothingOutside(String path) {
    assertThat(files.open(path, READ)).isEqualTo(-1);
    assertThat(files.open(path, WRITE_NEW)).isEqualTo(-1);
    assertThat(files.open(secret.toString(), READ)).isEqualTo(-1);
    files.unlink(path);

    assertThat(secret).hasContent("secret");
    assertThat(secret.resolveSibling("new")).doesNotExist();
  }

  @Test
  void anAbsolutePathFromElsewhereStartsAtTheDirectory() {
    files.write(files.open("/sub/t1.0", WRITE_NEW), "ab".getBytes(UTF_8));

    assertThat(root.resolve("sub/t1.0")).hasContent("ab");
    assertThat(files.read(files.open(root + "/data", READ), 2)).asString(UTF_8).isEqualTo("01");
    assertThat(files.open("/../root-secret", READ)).isEqualTo(-1);
    files.close();
  }

  @Test
  void opensNothingWithoutADirectory() {
    assertThat(new HostFiles(null).open(secret.toString(), READ)).isEqualTo(-1);
  }

  @Test
  void limitsTheOpenFiles() {
    for (int i = 0; i < HostFiles.MAX_OPEN_FILES; i++) {
      assertThat(files.open("data", READ)).isEqualTo(3 + i);
    }
    assertThat(files.open("data", READ)).isEqualTo(-1);
    files.close();
  }
}
