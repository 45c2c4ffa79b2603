package org.frsim.system.images;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.SymbolFile;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Frame;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Variable;

/**
 * Reads the input as an image or a symbol file, then asks all that a debugger would. Only loading
 * may refuse.
 */
public final class ImageTarget {
  private static final int ABS_SIGNATURE_BYTES = 16;

  private ImageTarget() {}

  public static void fuzzerTestOneInput(byte[] given) {
    byte[] input = given.clone();
    repairAbsChecksums(input);
    Program program;
    try {
      program = new Program(List.of(Image.parse("input", input)));
    } catch (ImageException refused) {
      inspectAsSymbols(input);
      return;
    }
    inspect(program);
  }

  private static void inspectAsSymbols(byte[] input) {
    SymbolFile file;
    try {
      file = new SymbolFile("input", input, 0x1000);
    } catch (ImageException refused) {
      return;
    }
    inspect(Program.NONE.withSymbols(List.of(file)));
  }

  /** Without this, a checksum would reject nearly every change to an .abs file. */
  private static void repairAbsChecksums(byte[] input) {
    boolean abs = input.length > 0 && input[0] == (byte) 0x81;
    for (int at = ABS_SIGNATURE_BYTES; abs && at + 6 <= input.length; ) {
      int length = ByteBuffer.wrap(input).getInt(at + 1);
      if (length < 6 || length > input.length - at) {
        return;
      }
      int sum = 0;
      for (int last = at + length - 1; at < last; at++) {
        sum += input[at];
      }
      input[at++] = (byte) ~sum;
    }
  }

  private static void inspect(Program program) {
    program.isHosted();
    program.images().forEach(Image::sections);
    program.symbols().all().forEach(symbol -> program.symbols().describe(symbol.address()));
    DebugInfo info = program.debugInfo();
    info.lines().all().stream()
        .limit(8)
        .forEach(line -> info.breakpointLines(line.file(), line.line()));
    info.globals().forEach(global -> inspect(global, 0));
    info.functions().forEach(function -> inspect(info, function));
  }

  private static void inspect(DebugInfo info, Scope scope) {
    int pc = info.afterPrologue(scope);
    info.variable("total", scope);
    scope.variables().forEach(variable -> inspect(variable, pc));
    scope.children().forEach(child -> inspect(info, child));
  }

  private static void inspect(Variable variable, int pc) {
    Frame frame = new AnyFrame(pc);
    int size = Math.min(variable.type().size(), variable.type().toString().length());
    variable.locate(frame).read(frame, size);
  }

  private record AnyFrame(int pc) implements Frame {
    @Override
    public OptionalInt register(int number) {
      return OptionalInt.of(number);
    }

    @Override
    public OptionalInt cfa() {
      return OptionalInt.of(0x1000);
    }

    @Override
    public OptionalInt memory(int address, int size) {
      return OptionalInt.of(address & 0xff);
    }
  }
}
