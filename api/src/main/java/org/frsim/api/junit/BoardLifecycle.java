package org.frsim.api.junit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.api.Board;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.support.Text;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Makes a board when a test first asks for it, reports on it after a failure, and closes it. */
abstract class BoardLifecycle implements ParameterResolver, AfterEachCallback {
  /**
   * Carries the report as a suppressed exception, which every test runner shows under the failure.
   */
  private static final class BoardReport extends Exception {
    private static final long serialVersionUID = 1L;

    BoardReport(String text) {
      super(text, null, false, false);
    }
  }

  /** Hides that the board is closeable: only some releases of JUnit close what a store holds. */
  private record Held(Board board) {}

  abstract Board newBoard(ExtensionContext context);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Board.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    if (context.getTestMethod().isEmpty()) {
      throw new ParameterResolutionException(
          "a Board is for one test, or its BeforeEach or AfterEach");
    }
    return store(context)
        .getOrComputeIfAbsent(Held.class, key -> new Held(newBoard(context)), Held.class)
        .board();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Held held = store(context).remove(Held.class, Held.class);
    if (held != null) {
      try (Board board = held.board()) {
        context.getExecutionException().ifPresent(failure -> attachReport(board, failure));
      }
    }
  }

  static void attachReport(Board board, Throwable failure) {
    String report = "\n" + board.report();
    if (SimulatedBoard.hasFrames(board)) {
      try {
        Path capture = Files.createTempFile("frsim-", ".pcap");
        board.ethernet().saveCapture(capture);
        report += "\ncapture: " + capture;
      } catch (IOException | FrsimException e) {
        report += "\ncapture not saved: " + Text.cause(e);
      }
    }
    failure.addSuppressed(new BoardReport(report));
  }

  private ExtensionContext.Store store(ExtensionContext context) {
    return context.getStore(ExtensionContext.Namespace.create(this));
  }
}
