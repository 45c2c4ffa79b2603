package org.frsim.devices.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.frsim.core.EngineKind;
import org.frsim.core.device.DeviceContext;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.ChipBoard;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class RegisterFilesTest {
  private static final Path KIT = Path.of("..", "firmware", "kit");

  private final List<DeviceContext> devices =
      new ChipBoard(BoardFiles.open("mb91403"), EngineKind.INTERPRETER, false)
          .machine().devices().stream()
              .filter(device -> !device.declaredRegisters().isEmpty())
              .toList();

  @Test
  void committedHeaderIsCurrent() throws IOException {
    assertCurrent(KIT.resolve("include/mb91403.h"), CHeader.of(devices));
  }

  @Test
  void committedSvdFileIsCurrent() throws IOException {
    assertCurrent(KIT.resolve("mb91403.svd"), SvdFile.of(devices));
  }

  @Test
  void headerHasTheManualsAddressesAndBits() {
    assertThat(CHeader.of(devices))
        .contains("#define TMCSR1_ADDRESS 0x00000056\n")
        .contains("#define TMCSR1 (*(volatile uint16_t *)TMCSR1_ADDRESS)\n")
        .contains("#define TMCSR1_CSL_MASK 0xC00u\n")
        .contains("#define DMACA4_DENB 0x80000000u\n");
  }

  @Test
  void svdFileIsXmlWithTheManualsAddressesAndBits() throws Exception {
    Document svd =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(SvdFile.of(devices))));

    assertThat(find(svd, "//peripheral[name='UART1']/baseAddress")).isEqualTo("0x68");
    assertThat(find(svd, "//register[name='SCR1']/addressOffset")).isEqualTo("0x2");
    assertThat(find(svd, "//register[name='SCR1']/resetValue")).isEqualTo("0x4");
    assertThat(find(svd, "//register[name='SODR1']/alternateRegister")).isEqualTo("SIDR1");
    assertThat(find(svd, "//field[name='UNDR']/modifiedWriteValues")).isEqualTo("zeroToClear");
  }

  private static String find(Document document, String path) throws Exception {
    return XPathFactory.newInstance().newXPath().evaluate(path, document);
  }

  private static void assertCurrent(Path file, String generated) throws IOException {
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(file, generated);
    }
    assertThat(Files.readString(file).replace("\r\n", "\n").equals(generated))
        .withFailMessage("%s is stale: run `make -C firmware registers`", file)
        .isTrue();
  }
}
