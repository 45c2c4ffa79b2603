package org.frsim.emulation.yaml;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads one YAML document. Every failure is a {@link YamlException}. */
public final class Yaml {
  public static final int MAX_BYTES = 1 << 20;
  public static final int MAX_DEPTH = 32;

  /** The most values in a document, with each alias counted as expanded. */
  public static final int MAX_VALUES = 100_000;

  private Yaml() {}

  public static Node read(Path file) {
    if (Files.isDirectory(file)) {
      throw new YamlException(file.toString(), 0, "is a directory, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return parse(file.toString(), file, in.readNBytes(MAX_BYTES + 1));
    } catch (NoSuchFileException e) {
      throw new YamlException(file.toString(), 0, "no such file");
    } catch (AccessDeniedException e) {
      throw new YamlException(file.toString(), 0, "permission denied");
    } catch (IOException e) {
      throw new YamlException(file.toString(), 0, "cannot be read: " + e.getMessage());
    }
  }

  /** For text that is not in a file. It cannot name files: {@link Node#path} refuses. */
  public static Node parse(String source, byte[] bytes) {
    return parse(source, null, bytes);
  }

  private static Node parse(String source, @Nullable Path file, byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new YamlException(source, 0, "is over the limit of 1 MiB");
    }
    return new TreeBuilder(source, file).build(decode(source, bytes));
  }

  private static String decode(String source, byte[] bytes) {
    Charset charset = charsetOf(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (failed) {
      int line = lineAt(decoded, decoded.length());
      throw new YamlException(source, line, "is not " + charset + " text; save the file as UTF-8");
    }
    for (int i = 0; i < decoded.length(); i++) {
      char c = decoded.charAt(i);
      if (Character.isISOControl(c) && "\t\r\n".indexOf(c) < 0) {
        String cause =
            String.format("has the control character U+%04X; is it a text file?", (int) c);
        throw new YamlException(source, lineAt(decoded, i), cause);
      }
    }
    return decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
  }

  /** YAML 1.2 section 5.2: a byte-order mark, or else the zero byte of a first ASCII character. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return UTF_16BE;
    }
    return bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) ? UTF_16LE : UTF_8;
  }

  private static int lineAt(String text, int index) {
    return 1 + (int) text.substring(0, index).chars().filter(c -> c == '\n').count();
  }
}
