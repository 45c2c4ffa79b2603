package org.frsim.debug.monitor;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.images.HexRecordWriter;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Segment;
import org.frsim.support.AtomicFile;
import org.frsim.support.Text;

/** The commands that copy memory to and from host files. */
final class DumpCommands {
  private static final int BYTES_PER_EDIT = 1 << 16;
  private static final String FILE = "(?:\"(?<quoted>[^\"]+)\"|(?<file>\\S+))";
  private static final Pattern DUMP =
      Pattern.compile(
          "(?:(?<format>bin(?:ary)?|ihex|srec)\\s+)?(?<kind>mem(?:ory)?|val(?:ue)?)\\s+"
              + FILE
              + "\\s+(?<rest>.+)");
  private static final Pattern RESTORE =
      Pattern.compile(FILE + "(?<binary>\\s+binary)?(?:\\s+(?<rest>.+))?");

  private final View view;

  DumpCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands) {
    commands.add(
        "dump",
        "[binary|ihex|srec] memory FILE START END",
        "Write memory to a file; or: dump value FILE VALUE.",
        this::dump);
    commands.add(
        "restore",
        "FILE [binary] [OFFSET [START [END]]]",
        "Write a file's contents to memory.",
        this::restore);
  }

  private void dump(String argument) {
    Matcher command = DUMP.matcher(argument);
    if (!command.matches()) {
      throw new DebugException(
          "Usage: dump [binary|ihex|srec] memory FILE START END, or dump [binary|ihex|srec] value FILE VALUE");
    }
    int address;
    byte[] bytes;
    if (command.group("kind").startsWith("val")) {
      Value value = view.evaluate(command.group("rest"));
      address = value.address().orElse(0);
      long start = Integer.toUnsignedLong(address);
      MemoryRange.between(start, start + value.type().size());
      bytes = value.bytes();
    } else {
      String[] bounds = command.group("rest").split("\\s+", 2);
      if (bounds.length < 2) {
        throw new DebugException("Missing stop address.");
      }
      MemoryRange range =
          MemoryRange.between(
              MemoryRange.address(view, bounds[0]), MemoryRange.address(view, bounds[1]));
      address = range.start();
      view.inspector().requireMapped(address, range.length());
      bytes = view.inspector().read(address, range.length());
    }
    byte[] content =
        switch (Objects.requireNonNullElse(command.group("format"), "")) {
          case "srec" -> HexRecordWriter.sRecords(address, bytes);
          case "ihex" -> HexRecordWriter.intelHex(address, bytes);
          default -> bytes;
        };
    try {
      AtomicFile.write(Path.of(fileOf(command)), content);
    } catch (IOException | InvalidPathException e) {
      throw new DebugException(Text.cause(e));
    }
  }

  /**
   * START and END are addresses in the file, before the offset is added. All is checked before
   * anything is written.
   */
  private void restore(String argument) {
    Matcher command = RESTORE.matcher(argument);
    if (!command.matches()) {
      throw new DebugException("A file name is required.");
    }
    String file = fileOf(command);
    boolean binary = command.group("binary") != null;
    String[] numbers = Objects.requireNonNullElse(command.group("rest"), "0").split("\\s+", 3);
    int offset = view.evaluate(numbers[0]).asAddress();
    long start = numbers.length > 1 ? MemoryRange.address(view, numbers[1]) : 0;
    long end = numbers.length > 2 ? MemoryRange.address(view, numbers[2]) : Long.MAX_VALUE;
    if (end <= start) {
      throw new DebugException("Start must be less than end.");
    }
    Map<MemoryRange, byte[]> parts = new LinkedHashMap<>();
    for (Segment segment : read(file, binary).segments()) {
      long first = Integer.toUnsignedLong(segment.address());
      long from = Math.max(start, first);
      long to = Math.min(end, segment.end());
      if (from < to) {
        long target = Integer.toUnsignedLong((int) from + offset);
        MemoryRange range = MemoryRange.between(target, target + to - from);
        view.inspector().requireMapped(range.start(), range.length());
        parts.put(
            range, Arrays.copyOfRange(segment.bytes(), (int) (from - first), (int) (to - first)));
      }
    }
    if (parts.isEmpty()) {
      throw new DebugException(file + " has no bytes in that range.");
    }
    parts.forEach(
        (range, bytes) -> {
          view.say(
              "Restoring " + (binary ? "binary file " : "file ") + file + " into memory " + range);
          for (int done = 0; done < bytes.length; done += BYTES_PER_EDIT) {
            byte[] part =
                Arrays.copyOfRange(bytes, done, Math.min(bytes.length, done + BYTES_PER_EDIT));
            view.debugger.edit(Edit.memory(range.start() + done, part));
          }
        });
  }

  private static Image read(String file, boolean binary) {
    try {
      return Image.read(binary ? file + "@0" : file);
    } catch (ImageException e) {
      throw new DebugException(Text.cause(e));
    }
  }

  private static String fileOf(Matcher command) {
    return Objects.requireNonNullElse(command.group("quoted"), command.group("file"));
  }
}
