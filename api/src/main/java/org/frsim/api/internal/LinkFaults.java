package org.frsim.api.internal;

import java.util.Optional;
import org.frsim.api.FrsimException;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.yaml.Node;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.frsim.net.spec.NetSpec;

/**
 * A board file's {@code link.faults}. They are in the words of the network, which no device knows.
 */
public final class LinkFaults {
  private LinkFaults() {}

  /** Empty if the file names none. */
  public static Optional<Faults> of(BoardSpec spec) {
    Optional<Node> node = spec.linkFaults();
    try {
      return node.isEmpty()
          ? Optional.empty()
          : Optional.of(NetSpec.parseFaults(node.get().text()));
    } catch (NetException e) {
      throw new FrsimException(node.get().where() + ": " + e.getMessage(), e);
    }
  }
}
