package org.frsim.app.registers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.frsim.app.Main;
import org.frsim.app.cli.Console;
import org.frsim.emulation.board.BoardFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class RegisterFilesTest {
  private static final Path KIT = Path.of("..", "firmware", "kit");

  private static String print(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Console console = new Console(InputStream.nullInputStream(), out, System.err, false);
    String[] call =
        Stream.concat(Stream.of("registers"), Stream.of(arguments)).toArray(String[]::new);
    assertThat(Main.execute(call, console)).isZero();
    return out.toString(UTF_8).replace("\r\n", "\n");
  }

  @Test
  void committedHeaderIsCurrent() throws IOException {
    assertCurrent(KIT.resolve("include/mb91403.h"), print("header"));
  }

  @Test
  void committedSvdFileIsCurrent() throws IOException {
    assertCurrent(KIT.resolve("mb91403.svd"), print("svd"));
  }

  @Test
  void headerHasTheManualsAddressesAndBits() {
    assertThat(print("header"))
        .contains("#define TMCSR1_ADDRESS 0x00000056\n")
        .contains("#define TMCSR1 (*(volatile uint16_t *)TMCSR1_ADDRESS)\n")
        .contains("#define VECTOR_UART1_OUT 30\n")
        .contains("#define TMCSR1_CSL_MASK 0xC00u\n")
        .contains("#define DMACA4_DENB 0x80000000u");
  }

  @Test
  void svdFileIsXmlWithTheManualsAddressesAndBits() throws Exception {
    Document svd =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(print("svd"))));

    assertThat(find(svd, "//peripheral[name='UART1']/baseAddress")).isEqualTo("0x68");
    assertThat(find(svd, "//register[name='SCR1']/addressOffset")).isEqualTo("0x2");
    assertThat(find(svd, "//register[name='SCR1']/resetValue")).isEqualTo("0x4");
    assertThat(find(svd, "//register[name='SODR1']/alternateRegister")).isEqualTo("SIDR1");
    assertThat(find(svd, "//field[name='UNDR']/modifiedWriteValues")).isEqualTo("zeroToClear");
    assertThat(find(svd, "//cpu/endian")).isEqualTo("big");
    assertThat(find(svd, "//peripheral[name='UART1']/interrupt[1]/value")).isEqualTo("28");
    assertThat(find(svd, "count(//register[readAction][name='SIDR1' or name='SCR1'])"))
        .isEqualTo("1");
  }

  @Test
  void aBoardFilesChangesShow(@TempDir Path directory) throws IOException {
    String board =
        Files.writeString(
                directory.resolve("a.yaml"),
                "{extends: mb91302-sk, devices: {uart2: {vectors: [60, 61]}, timer0: ~}, registers: {dip: {address: 0xf0000000, count: 2}}}")
            .toString();
    assertThat(print("header", "--board", board))
        .contains(
            "MB91302_H", "#define VECTOR_UART2_OUT 61\n", "#define DIP_1_ADDRESS 0xF0000001\n")
        .doesNotContain("TMCSR0");
    assertThat(print("svd", "--board", board))
        .contains("<baseAddress>0xF0000000<", "<name>ADC</name>");
  }

  @Test
  void everyBuiltInBoardHasBoth() {
    for (String board : BoardFiles.BUILT_IN) {
      assertThat(print("header", "--board", board)).contains("#define BSRR_ADDRESS 0x000003FC\n");
      assertThat(print("svd", "--board", board)).contains("<name>BSRR</name>");
    }
  }

  private static String find(Document document, String path) throws Exception {
    return XPathFactory.newInstance().newXPath().evaluate(path, document);
  }

  private static void assertCurrent(Path file, String generated) throws IOException {

    assertThat(Files.readString(file).replace("\r\n", "\n").equals(generated))
        .withFailMessage("%s is stale: run `make -C firmware registers`", file)
        .isTrue();
  }
}
