package org.frsim.emulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.frsim.core.state.State;

/**
 * Everything that an emulation remembers.
 *
 * @param boards each board's state, in their order
 * @param links what is in flight between several boards; empty for a lone board
 */
public record EmulationState(List<State> boards, State links) {
  public static final State NO_LINKS = new State(Map.of());

  public EmulationState {
    boards = List.copyOf(boards);
  }

  public static EmulationState ofOneBoard(State state) {
    return new EmulationState(List.of(state), NO_LINKS);
  }

  /** The states of the boards, then that of the links. */
  public List<State> parts() {
    List<State> parts = new ArrayList<>(boards);
    parts.add(links);
    return parts;
  }
}
