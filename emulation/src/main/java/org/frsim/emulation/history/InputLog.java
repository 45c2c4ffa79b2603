package org.frsim.emulation.history;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inputs in order, numbered from the first ever, with a cursor before the next one to replay. */
public final class InputLog {
  private final List<Input> inputs = new ArrayList<>();
  private long firstNumber;
  private int cursor;
  private int nextMessage;
  private long weightBehind;

  public long position() {
    return firstNumber + cursor;
  }

  /** The memory taken by the inputs before the cursor. */
  long weightBehind() {
    return weightBehind;
  }

  void seek(long position) {
    while (position() < position) {
      take();
    }
    while (position() > position) {
      weightBehind -= inputs.get(--cursor).weight();
    }
    nextMessage = cursor;
  }

  /** Logs an input that enters now. */
  public void append(Input input) {
    add(input);
    take();
  }

  /** Adds an input that is yet to be replayed. */
  void add(Input input) {
    inputs.add(input);
  }

  public @Nullable Input peek() {
    return cursor < inputs.size() ? inputs.get(cursor) : null;
  }

  public Input take() {
    Input input = inputs.get(cursor++);
    weightBehind += input.weight();
    return input;
  }

  /** The tick of the next input that arrives between instructions. */
  long nextMessageTick() {
    nextMessage = Math.max(nextMessage, cursor);
    while (nextMessage < inputs.size() && inputs.get(nextMessage).isAnswer()) {
      nextMessage++;
    }
    return nextMessage < inputs.size() ? inputs.get(nextMessage).tick() : Long.MAX_VALUE;
  }

  boolean tookInputAt(long tick) {
    return cursor > 0 && inputs.get(cursor - 1).tick() == tick;
  }

  boolean hasEditDueAt(long tick) {
    for (int i = cursor; i < inputs.size() && inputs.get(i).tick() <= tick; i++) {
      if (inputs.get(i).isEdit()) {
        return true;
      }
    }
    return false;
  }

  List<Input> behind() {
    return List.copyOf(inputs.subList(0, cursor));
  }

  public void forgetAhead() {
    inputs.subList(cursor, inputs.size()).clear();
    nextMessage = cursor;
  }

  void forgetBefore(long position) {
    List<Input> old = inputs.subList(0, (int) (position - firstNumber));
    for (Input input : old) {
      weightBehind -= input.weight();
    }
    cursor -= old.size();
    nextMessage = cursor;
    firstNumber = position;
    old.clear();
  }
}
