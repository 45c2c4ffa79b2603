package org.frsim.api.junit;

import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.BoardBuilder;
import org.frsim.api.Snapshot;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives each test a fresh {@link Board}, as a parameter of the test and of its {@code BeforeEach}
 * and {@code AfterEach} methods. When a test fails, the board's {@linkplain Board#report report} is
 * attached to the failure, and its frames are saved as a capture.
 *
 * <pre>
 * &#64;RegisterExtension
 * static BoardExtension boards =
 *     BoardExtension.booted(
 *         Board.builder().image("firmware.elf").strict(true), board -&gt; board.runTo("main_loop"));
 * </pre>
 */
public final class BoardExtension extends BoardLifecycle {
  private final BoardBuilder builder;
  private final @Nullable Consumer<Board> boot;
  private @Nullable Snapshot booted;

  private BoardExtension(BoardBuilder builder, @Nullable Consumer<Board> boot) {
    this.builder = builder;
    this.boot = boot;
  }

  /** Each test's board starts at power-on. */
  public static BoardExtension of(BoardBuilder builder) {
    return new BoardExtension(builder, null);
  }

  /** One board is booted, when first needed, and each test's board starts as a copy of it. */
  public static BoardExtension booted(BoardBuilder builder, Consumer<Board> boot) {
    return new BoardExtension(builder, boot);
  }

  @Override
  synchronized Board newBoard(ExtensionContext context) {
    if (boot == null) {
      return builder.build();
    }
    if (booted == null) {
      try (Board board = builder.build()) {
        try {
          boot.accept(board);
        } catch (RuntimeException | AssertionError e) {
          attachReport(board, e);
          throw e;
        }
        booted = board.snapshot();
      }
    }
    return booted.fork();
  }
}
