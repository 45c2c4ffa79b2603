package org.frsim.devices.lan;

import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Registers;
import org.frsim.core.port.Ports;
import org.frsim.core.time.Clock;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.connector.EthernetConnector;

/**
 * The LAN controller, with a PHY and a cable behind it. Frames on its ports have no preamble and no
 * frame check sequence.
 */
public final class Lan {
  public static final BlockType TYPE = BlockType.single("lan", 0x4C, Lan::new);

  /** Input: a frame for the board. It is queued, and then takes its transmission time. */
  public static final String RECEIVE_PORT = "lan.rx";

  /** Input: a frame that goes wrong on the way, as made by {@link Damage#message}. */
  public static final String DAMAGED_PORT = "lan.damaged";

  /** Input: one byte, 0 to pull the cable and 1 to plug it in. */
  public static final String CABLE_PORT = "lan.cable";

  /** Input: what the other end of the cable can do, as made by {@link LinkMode}. */
  public static final String PARTNER_PORT = "lan.partner";

  /** Output: a frame from the board, at the time of its last bit. */
  public static final String TRANSMIT_PORT = "lan.tx";

  /** Output: what became of each frame for the board, to be read with {@link Verdict#decode}. */
  public static final String VERDICT_PORT = "lan.verdict";

  private Lan(Backplane backplane, Block block) {
    Machine machine = backplane.machine();

    Clock clock = backplane.busClock();
    DeviceContext lan = machine.newDevice("lan", "MB91403 manual 3.2");
    DeviceContext filter = machine.newDevice("filter", "MB91403 manual 3.4");
    DeviceContext management = machine.newDevice("smi", "MB91403 manual 3.5");
    Phy phy = new Phy(machine.newDevice("phy", "IEEE 802.3 clause 22"));

    Registers registers = backplane.registers(lan, block);
    DataLink link =
        new DataLink(lan, registers, clock, backplane.externalInterrupt(block.externalInterrupt()));
    Smi smi = new Smi(management, backplane.registers(management, block), clock, phy, link);
    AddressFilter addresses = new AddressFilter(lan, registers, link);
    Registers filterRegisters = backplane.registers(filter, block);
    FilterTables tables = new FilterTables(filter, filterRegisters, clock, link);
    Receiver receiver =
        new Receiver(
            lan,
            registers,
            link,
            addresses,
            new PacketFilter(filterRegisters, tables),
            backplane.dmaRequest(block.dmaChannel()));
    Transmitter transmitter =
        new Transmitter(lan, registers, link, smi, phy, receiver, clock, backplane.stopMode());
    Station.join(transmitter, new LinkPartner(lan, link, phy, receiver));
    link.onCarrier(transmitter::sensesCarrier);

    registers
        .word("BMPR8", 0x10)
        .describedAs("Buffer memory port")
        .widths(4)
        .reads(receiver::peekWord)
        .afterRead(receiver::dropWord)
        .onWrite((previous, written, lanes) -> transmitter.load(written));
    backplane.connectFlyBy(block.dmaChannel(), receiver);
    backplane.connectors().add(connector(machine.ports()));
  }

  private static EthernetConnector connector(Ports ports) {
    return new EthernetConnector(
        ports.input(RECEIVE_PORT),
        ports.input(DAMAGED_PORT),
        ports.input(CABLE_PORT),
        ports.input(PARTNER_PORT),
        ports.output(TRANSMIT_PORT),
        ports.output(VERDICT_PORT));
  }
}
