package org.frsim.devices.stub;

import java.util.List;
import org.frsim.core.bus.Forecast;
import org.frsim.core.state.StateVisitor;
import org.jspecify.annotations.Nullable;

/** Values that successive reads give. */
final class Sequence implements ValueSource {
  private final List<StubRegister.Step> steps;
  private final boolean repeats;
  private int index;
  private int readsOfStep;

  Sequence(List<StubRegister.Step> steps, boolean repeats) {
    this.steps = List.copyOf(steps);
    this.repeats = repeats;
  }

  @Override
  public int value() {
    return steps.get(index).value();
  }

  @Override
  public void advance() {
    if (!hasEnded() && ++readsOfStep >= steps.get(index).reads()) {
      readsOfStep = 0;
      index = (index + 1) % steps.size();
    }
  }

  @Override
  public void restart() {
    index = 0;
    readsOfStep = 0;
  }

  @Override
  public @Nullable Forecast forecast(boolean unaltered) {
    return hasEnded() ? Forecast.STEADY : null;
  }

  @Override
  public void visitState(StateVisitor state) {
    index = state.i32("index", index, 0, steps.size() - 1);
    readsOfStep = state.i32("reads", readsOfStep, 0, Integer.MAX_VALUE - 1);
  }

  private boolean hasEnded() {
    return !repeats && index == steps.size() - 1;
  }
}
