package org.frsim.system.images;

import java.util.List;
import java.util.OptionalInt;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.dwarf.DebugInfo;
import org.frsim.images.dwarf.Frame;
import org.frsim.images.dwarf.Scope;
import org.frsim.images.dwarf.Variable;

/** Reads the input as an image, then asks all that a debugger would. Only loading may refuse. */
public final class ImageTarget {
  private ImageTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Program program;
    try {
      program = new Program(List.of(Image.parse("input", input)));
    } catch (ImageException refused) {
      return;
    }
    program.isHosted();
    program.symbols().all().forEach(symbol -> program.symbols().describe(symbol.address()));
    DebugInfo info = DebugInfo.of(program);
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
