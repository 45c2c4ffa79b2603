package org.frsim.images;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextImageTest {
  @Test
  void readsSoftunesUnorderedRecordsAndIgnoresItsEntry() {
    Image image =
        parse(
            "S00600004844521B S2080FFFFC000C0002DF S2060C0002E0FF0C S2060C00009FA0AE S804000000FB");
    assertThat(Samples.layout(image)).containsExactly("c0000:9fa0e0ff", "ffffc:000c0002");
    assertThat(image.entry()).isEmpty();
    assertThat(image.segments().get(0).origin(0xc0003)).isEqualTo("f, line 3");
  }

  @Test
  void eachOfSeveralJoinedHexFilesStartsFromAddressZero() {
    Image image = parse(":02000004000CEE :01001000AA45 :00000001FF :01001000BB34 :00000001FF");
    assertThat(Samples.layout(image)).containsExactly("10:bb", "c0010:aa");
  }

  @Test
  void onlySegmentAddressesWrapAt64KiB() {
    assertThat(Samples.layout(parse(":020000021000EC :02FFFF00AABB9B :00000001FF")))
        .containsExactly("10000:bb", "1ffff:aa");
    assertThat(Samples.layout(parse(":020000040001F9 :02FFFF00AABB9B :00000001FF")))
        .containsExactly("1ffff:aabb");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          S00600004844521B S2060C00009FA0AF | f, line 2: bad checksum: the record has 0xaf, but its bytes give 0xae
          S2060C00009FA0AE                  | f, line 1: the file is cut short
          S2060C00009F                      | f, line 1: the record is cut short
          S2060C00009FA0AE00                | f, line 1: the record is too long
          S2060C00009GA0AE                  | f, line 1: 'G' at position 12 is not a hexadecimal digit
          S2060C00009FA0AE S5030002FA       | f, line 2: the count says 2 data records, but there are 1
          S2060C00009FA0AE S00600004844521B | f, line 2: a new file starts here
          S2060C00009FA0AE S4030000FC       | f, line 2: not an S-record
          S301FE                            | f, line 1: the record is too short
          S307FFFFFFFF0000FC                | f, line 1: 2 bytes at 0xffffffff run past the last address
          S00600004844521B S9030000FC       | f: it has no bytes to load
          :01001000AA46                     | f, line 1: bad checksum
          :01001000AA45                     | f, line 1: the file is cut short
          :00000001FF :01001000AA45         | f, line 2: the file is cut short
          :00000006FA                       | f, line 1: unknown record type 0x06
          :0100000400FB                     | f, line 1: a record of type 4 must have 2 data bytes
          Title :01001000AA45 :00000001FF   | f, line 1: not an Intel HEX record
          :01001000AA45 :01001000BB34 :00000001FF | f, line 2: overlaps line 1 at 0x00000010
          hello                             | f: unknown format
          """)
  void namesTheLineAndTheCause(String records, String message) {
    assertThatThrownBy(() -> parse(records))
        .isInstanceOf(ImageException.class)
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsFilesAsEditorsSaveThem(String encoding) {
    for (String name : List.of("dwarf5.srec", "dwarf5.hex")) {
      String clean = new String(Samples.bytes(name), US_ASCII).replace("\r", "");
      for (String text :
          List.of(
              "\ufeff" + clean,
              clean.strip(),
              clean.toLowerCase(Locale.ROOT),
              clean.replace("\n", "\r"),
              "\n" + clean.replace("\n", " \t\r\n\r\n  ") + "\u001a")) {
        assertThat(Samples.layout(Image.parse(name, text.getBytes(Charset.forName(encoding)))))
            .isEqualTo(Samples.layout(Samples.image(name)));
      }
    }
  }

  @Test
  void countsBlankLinesAndEachKindOfLineEnd() {
    assertThatThrownBy(() -> parse("\r\n:01001000AA45\r\r\n\n:00"))
        .hasMessageStartingWith("f, line 5:");
  }

  @Property(seed = "1", tries = 200)
  void shuffledRecordsGiveBackTheirBytes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 2000) int size) {
    Random random = new Random(seed);
    byte[] data = new byte[size];
    random.nextBytes(data);
    int base = random.nextInt() & ~0xfff;
    List<String> records = new ArrayList<>();
    int at = 0;
    while (at < size) {
      int length = Math.min(size - at, 1 + random.nextInt(250));
      ByteBuffer record = ByteBuffer.allocate(length + 6);
      record.put((byte) (length + 5)).putInt(base + at).put(data, at, length);
      record.put((byte) ~IntStream.range(0, length + 5).map(record::get).sum());
      records.add("S3" + HexFormat.of().formatHex(record.array()));
      at += length;
    }
    Collections.shuffle(records, random);
    assertThat(Samples.layout(parse(String.join(" ", records) + " S70500000000FA")))
        .isEqualTo(Samples.layout(Image.raw("f", data, base)));
  }

  @Property(seed = "1", tries = 500)
  void noChangedDigitOfHexGoesUnnoticed(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] text = Samples.bytes("dwarf5.hex");
    int at = random.nextInt(text.length);
    int digit = Character.digit(text[at], 16);
    text[at] =
        (byte) (digit < 0 ? '0' : Character.forDigit((digit + 1 + random.nextInt(15)) % 16, 16));
    assertThatThrownBy(() -> Image.parse("f", text)).hasMessageStartingWith("f, line ");
  }

  private static Image parse(String records) {
    return Image.parse("f", records.replace(' ', '\n').getBytes(US_ASCII));
  }
}
