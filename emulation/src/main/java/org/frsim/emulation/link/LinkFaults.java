package org.frsim.emulation.link;

import java.util.Optional;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.yaml.Node;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.frsim.net.spec.NetSpec;
import org.frsim.support.UsageException;

/**
 * Reads a board file's {@code link.faults}, which have the same syntax as those of {@code --net}.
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
      throw new UsageException(node.get().where() + ": " + e.getMessage(), e);
    }
  }
}
