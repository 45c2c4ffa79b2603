package org.frsim.debug.dap;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * Turns bytes that were meant for a terminal into text for an editor's console. Escape sequences
 * (ECMA-48) are removed, except colours for an editor that shows them, and each way of ending a
 * line becomes LF. A character or sequence may arrive in any number of pieces.
 */
final class TerminalText {
  /** A longer sequence is taken for damage, so that it cannot swallow all later output. */
  static final int MAX_SEQUENCE_LENGTH = 256;

  private static final char BELL = 7;
  private static final char ESCAPE = 0x1B;
  private static final char REPLACEMENT = 0xFFFD;

  private final CharsetDecoder utf8 =
      StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  private final String linePrefix;

  /** The escape sequence that has begun, without its ESC. */
  private final StringBuilder sequence = new StringBuilder();

  private ByteBuffer undecoded = ByteBuffer.allocate(0);
  private boolean inSequence;
  private boolean atLineStart = true;
  private boolean lineEndedByReturn;

  TerminalText(String linePrefix) {
    this.linePrefix = linePrefix;
  }

  /** The text that these bytes complete. */
  String convert(byte[] bytes, boolean keepColours) {
    undecoded =
        ByteBuffer.allocate(undecoded.remaining() + bytes.length).put(undecoded).put(bytes).flip();
    CharBuffer characters = CharBuffer.allocate(undecoded.remaining());
    utf8.decode(undecoded, characters, false);
    StringBuilder text = new StringBuilder();
    for (characters.flip(); characters.hasRemaining(); ) {
      char next = characters.get();
      if (next == ESCAPE) {
        inSequence = true;
        sequence.setLength(0);
      } else if (inSequence && next != '\n') {
        continueSequence(next, keepColours, text);
      } else {
        inSequence = false;
        append(next, text);
      }
    }
    return text.toString();
  }

  private void continueSequence(char next, boolean keepColours, StringBuilder text) {
    sequence.append(next);
    boolean complete =
        switch (sequence.charAt(0)) {
          case '[' -> sequence.length() > 1 && next >= '@';
          // Strings, such as a window's title. Their other terminator is a sequence of its own.
          case ']', 'P', 'X', '^', '_' -> next == BELL;
          default -> next >= '0';
        };
    inSequence = !complete && sequence.length() < MAX_SEQUENCE_LENGTH;
    if (complete && keepColours && sequence.toString().matches("\\[[0-9;:]*m")) {
      text.append(ESCAPE).append(sequence);
    }
  }

  private void append(char next, StringBuilder text) {
    switch (next) {
      case '\r' -> {
        if (!atLineStart) {
          text.append('\n');
          atLineStart = true;
          lineEndedByReturn = true;
        }
      }
      case '\n' -> {
        text.append(lineEndedByReturn ? "" : "\n");
        atLineStart = true;
        lineEndedByReturn = false;
      }
      case '\0', BELL, '\b' -> {}
      default -> {
        text.append(atLineStart ? linePrefix : "");
        text.append(Character.isISOControl(next) && next != '\t' ? REPLACEMENT : next);
        atLineStart = false;
        lineEndedByReturn = false;
      }
    }
  }
}
