package org.frsim.scenario;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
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

  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private JunitReport() {}

  public static byte[] of(List<TestResult> results, Instant started) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", "frsim");
      xml.writeAttribute("timestamp", TIMESTAMP.format(started));
      // The schema asks for this when the name is not known, and finding it out can wait on DNS.
      xml.writeAttribute("hostname", "localhost");
      xml.writeAttribute("tests", String.valueOf(results.size()));
      xml.writeAttribute(
          "failures", String.valueOf(results.stream().filter(r -> !r.passed()).count()));
      xml.writeAttribute("errors", "0");
      xml.writeAttribute("skipped", "0");
      xml.writeAttribute("time", seconds(results.stream().mapToLong(TestResult::hostNanos).sum()));
      writeElement(xml, "properties", "");
      for (TestResult result : results) {
        xml.writeCharacters("\n  ");
        write(xml, result);
      }
      // Ant's schema allows output only for the suite as a whole.
      writeElement(
          xml,
          "system-out",
          results.stream()
              .filter(result -> !result.output().isEmpty())
              .map(result -> "== " + Text.printable(result.file()) + "\n" + result.output())
              .collect(Collectors.joining()));
      writeElement(xml, "system-err", "");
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
      xml.writeAttribute("type", "failure");
      xml.writeAttribute(
          "message",
          result.failure().lines().limit(SUMMARY_LINES).collect(Collectors.joining("; ")));
      xml.writeCharacters(result.failure());
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static void writeElement(XMLStreamWriter xml, String name, String text)
      throws XMLStreamException {
    xml.writeCharacters("\n  ");
    xml.writeStartElement(name);
    xml.writeCharacters(text);
    xml.writeEndElement();
  }

  private static String seconds(long nanos) {
    return String.format(Locale.ROOT, "%.3f", nanos / 1e9);
  }
}
