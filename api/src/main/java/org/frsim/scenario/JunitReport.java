package org.frsim.scenario;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.frsim.support.Text;

/** Results in the XML of Ant's JUnit task, which CI servers read. */
public final class JunitReport {
  private static final int SUMMARY_LINES = 3;

  private JunitReport() {}

  public static byte[] of(List<TestResult> results) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", "frsim");
      xml.writeAttribute("tests", String.valueOf(results.size()));
      xml.writeAttribute(
          "failures", String.valueOf(results.stream().filter(r -> !r.passed()).count()));
      xml.writeAttribute("errors", "0");
      xml.writeAttribute("skipped", "0");
      xml.writeAttribute("time", seconds(results.stream().mapToLong(TestResult::hostNanos).sum()));
      for (TestResult result : results) {
        xml.writeCharacters("\n  ");
        write(xml, result);
      }
      xml.writeCharacters("\n");
      xml.writeEndElement();
      xml.writeCharacters("\n");
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("writing to memory cannot fail", e);
    }
    return bytes.toByteArray();
  }

  private static void write(XMLStreamWriter xml, TestResult result) throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", "frsim");
    xml.writeAttribute("name", Text.printable(result.file()));
    xml.writeAttribute("time", seconds(result.hostNanos()));
    if (!result.passed()) {
      xml.writeStartElement("failure");
      xml.writeAttribute(
          "message",
          result.failure().lines().limit(SUMMARY_LINES).collect(Collectors.joining("; ")));
      xml.writeCharacters(result.failure());
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static String seconds(long nanos) {
    return String.format(Locale.ROOT, "%.3f", nanos / 1e9);
  }
}
