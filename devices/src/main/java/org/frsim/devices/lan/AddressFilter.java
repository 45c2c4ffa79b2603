package org.frsim.devices.lan;

import java.util.zip.CRC32;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.ChipRule;

/** The node ID and multicast registers, and the address match modes (MB91403 manual 3.2.1). */
final class AddressFilter {
  static final int ADDRESS_BYTES = 6;

  private static final int FIRST_OFFSET = 8;
  private static final int MODE_NONE = 0;
  private static final int MODE_HASHED = 2;
  private static final int MODE_ALL = 3;

  private final DeviceContext device;
  private final DataLink link;
  private final Register[] nodeId = new Register[ADDRESS_BYTES];
  private final Register[] groups = new Register[8];

  AddressFilter(DeviceContext device, Registers registers, DataLink link) {
    this.device = device;
    this.link = link;
    for (int i = 0; i < nodeId.length; i++) {
      nodeId[i] = declare(registers, "DLCR", 0, i).describedAs("Node ID, byte " + i);
    }
    for (int i = 0; i < groups.length; i++) {
      groups[i] = declare(registers, "MAR", 1, i).describedAs("Multicast groups from " + 8 * i);
    }
  }

  /** A frame too short to hold an address is accepted here, and rejected by the length check. */
  boolean accepts(byte[] frame) {
    int mode = link.addressMode.get();
    if (mode == MODE_NONE) {
      return false;
    }
    if (mode == MODE_ALL || frame.length < ADDRESS_BYTES) {
      return true;
    }
    boolean own = true;
    boolean broadcast = true;
    for (int i = 0; i < ADDRESS_BYTES; i++) {
      own &= frame[i] == (byte) nodeId[i].get();
      broadcast &= frame[i] == -1;
    }
    boolean multicast = (frame[0] & 1) != 0;
    return own || broadcast || (mode == MODE_HASHED && multicast && isGroupSelected(frame));
  }

  private boolean isGroupSelected(byte[] frame) {
    CRC32 crc = new CRC32();
    crc.update(frame, 0, ADDRESS_BYTES);
    // The hash is taken before the final inversion that CRC32 applies.
    int group = ~(int) crc.getValue() >>> 26;
    return (groups[group / 8].get() & (1 << (group % 8))) != 0;
  }

  private Register declare(Registers registers, String prefix, int bank, int index) {
    String name = prefix + (FIRST_OFFSET + index);
    return registers
        .byteWide(name, FIRST_OFFSET + index)
        .presentWhen(() -> link.bank() == bank)
        .lockedWhen(link::isRunning)
        .afterRead(() -> checkStopped(name))
        .steadyWhile(() -> !link.isRunning())
        .beforeWrite((previous, written, lanes) -> checkStopped(name));
  }

  private void checkStopped(String name) {
    if (link.isRunning()) {
      device.broken(ChipRule.LAN_LIVE, "lan." + name + " accessed while DLCR6.ENA_DLC is 0");
    }
  }
}
