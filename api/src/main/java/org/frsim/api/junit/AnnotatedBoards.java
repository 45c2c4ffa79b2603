package org.frsim.api.junit;

import org.frsim.api.Board;
import org.frsim.api.BoardBuilder;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** The boards that {@link Firmware} asks for. */
final class AnnotatedBoards extends BoardLifecycle {
  @Override
  Board newBoard(ExtensionContext context) {
    Firmware firmware = nearestAnnotation(context);
    // Equal annotations share one extension, and so one boot.
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.create(AnnotatedBoards.class))
        .getOrComputeIfAbsent(firmware, AnnotatedBoards::extensionFor, BoardExtension.class)
        .newBoard(context);
  }

  private static Firmware nearestAnnotation(ExtensionContext context) {
    return AnnotationSupport.findAnnotation(context.getElement(), Firmware.class)
        .orElseGet(() -> nearestAnnotation(context.getParent().orElseThrow()));
  }

  private static BoardExtension extensionFor(Firmware firmware) {
    BoardBuilder builder = Board.builder();
    if (!firmware.board().isEmpty()) {
      builder.board(firmware.board());
    }
    for (String image : firmware.value()) {
      builder.image(image);
    }
    return firmware.bootUntil().isEmpty()
        ? BoardExtension.of(builder)
        : BoardExtension.booted(builder, board -> board.console().expect(firmware.bootUntil()));
  }
}
