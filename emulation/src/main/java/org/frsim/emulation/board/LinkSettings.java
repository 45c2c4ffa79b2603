package org.frsim.emulation.board;

import java.util.List;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.devices.lan.LinkMode;
import org.frsim.emulation.yaml.Node;

/** Applies a board file's {@code link}: the other end of the Ethernet cable. */
final class LinkSettings {
  private LinkSettings() {}

  static void build(BoardLayout layout, Node link) {
    EthernetConnector cable = layout.backplane.connectors().ethernet();
    if (cable == null) {
      throw link.error("'link' needs a chip with Ethernet");
    }
    link.allowKeys("cable", "modes", "negotiate", "faults");
    link.find("faults").ifPresent(Node::text);
    LinkMode[] modes =
        link.find("modes")
            .map(
                list ->
                    list.list().stream()
                        .map(mode -> mode.choice(LinkMode.class))
                        .toArray(LinkMode[]::new))
            .orElse(LinkMode.values());
    boolean negotiates = link.find("negotiate").map(Node::bool).orElse(true);
    if (!negotiates && modes.length != 1) {
      throw link.get("negotiate")
          .error("a partner that does not negotiate needs exactly one of 'modes'");
    }
    boolean pluggedIn =
        link.find("cable")
            .map(given -> given.oneOf(List.of("in", "out")).equals("in"))
            .orElse(true);
    cable.setPartner(negotiates ? LinkMode.negotiating(modes) : modes[0].fixed());
    cable.setPluggedIn(pluggedIn);
  }
}
