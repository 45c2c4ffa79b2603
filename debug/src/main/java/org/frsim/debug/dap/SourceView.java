package org.frsim.debug.dap;

import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.Source;
import org.eclipse.lsp4j.debug.StackFramePresentationHint;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.frsim.core.Hex;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.StackFrame;
import org.frsim.debug.report.StackText;

/** Converts files, lines and frames to and from the client's paths and line numbering. */
final class SourceView {
  private final Debuggee debuggee;
  private final Map<String, String> clientPaths = new HashMap<>();
  private String directory = "";
  private int firstLine = 1;
  private int firstColumn = 1;
  private boolean uris;

  SourceView(Debuggee debuggee) {
    this.debuggee = debuggee;
  }

  void useConventionsOf(InitializeRequestArguments client) {
    firstLine = Objects.equals(client.getLinesStartAt1(), false) ? 0 : 1;
    firstColumn = Objects.equals(client.getColumnsStartAt1(), false) ? 0 : 1;
    uris = "uri".equals(client.getPathFormat());
  }

  int firstColumn() {
    return firstColumn;
  }

  int toClient(int line) {
    return line - 1 + firstLine;
  }

  int fromClient(int line) {
    return line + 1 - firstLine;
  }

  /** Relative paths in debug information start from this directory, or else from frsim's own. */
  void setDirectory(String path) {
    directory = path;
  }

  Source source(String file) {
    Source source = new Source();
    source.setName(StackText.fileName(file));
    source.setPath(clientPaths.containsKey(file) ? clientPaths.get(file) : absolute(file));
    return source;
  }

  /**
   * The path of a client's file. Sources may have moved since they were compiled, so the program's
   * file whose path ends the same way is shown at the client's path from now on.
   */
  String file(Source source) {
    String given = Objects.requireNonNullElse(source.getPath(), source.getName());
    String path = given.startsWith("file:") ? URI.create(given).getPath() : given;
    for (DebuggedBoard board : debuggee.boards()) {
      List<String> files = board.inspector().debugInfo().lines().filesMatching(path);
      if (files.size() == 1 && !given.equals(StackText.fileName(given))) {
        clientPaths.put(files.get(0), given);
      }
    }
    return path;
  }

  private String absolute(String file) {
    try {
      Path path = Path.of(directory).resolve(file).toAbsolutePath().normalize();
      return uris ? path.toUri().toString() : path.toString();
    } catch (InvalidPathException e) {
      return file;
    }
  }

  StackTraceResponse stackTrace(StackTraceArguments args) {
    List<Debuggee.Frame> stack = debuggee.stack(args.getThreadId());
    int levels = Objects.requireNonNullElse(args.getLevels(), 0);
    StackTraceResponse response = new StackTraceResponse();
    response.setTotalFrames(stack.size());
    response.setStackFrames(
        stack.stream()
            .skip(Objects.requireNonNullElse(args.getStartFrame(), 0))
            .limit(levels > 0 ? levels : stack.size())
            .map(this::describe)
            .toArray(org.eclipse.lsp4j.debug.StackFrame[]::new));
    return response;
  }

  private org.eclipse.lsp4j.debug.StackFrame describe(Debuggee.Frame located) {
    StackFrame frame = located.frame();
    var shown = new org.eclipse.lsp4j.debug.StackFrame();
    shown.setId(located.id());
    shown.setName(
        (frame.function().isEmpty() ? Hex.word(frame.pc()) : frame.function())
            + (frame.wasInterrupted() ? " (interrupted)" : ""));
    shown.setInstructionPointerReference(debuggee.reference(located.board(), frame.pc()));
    if (frame.isDebuggerCall()) {
      shown.setPresentationHint(StackFramePresentationHint.LABEL);
    } else if (frame.hasSource()) {
      shown.setSource(source(frame.file()));
      shown.setLine(toClient(frame.line()));
      shown.setColumn(firstColumn);
    }
    return shown;
  }
}
