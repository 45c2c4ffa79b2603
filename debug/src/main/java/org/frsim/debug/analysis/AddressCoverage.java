package org.frsim.debug.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.isa.Instruction;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Segment;

/** Lists the code that ran by address, in the drcov format that disassemblers' plug-ins read. */
public final class AddressCoverage {
  private static final int MAX_BLOCK_BYTES = 0xFFF0;

  /** What drcov calls a module: an image, from its first address to after its last. */
  private record Module(String name, long base, long end) {}

  private final Machine machine;
  private final List<Module> modules = new ArrayList<>();
  private final ExecutionCounts counts;

  /** Starts counting, or shares the counts that line coverage has started. */
  public AddressCoverage(Machine machine, Program program) {
    this.machine = machine;
    counts = Objects.requireNonNullElseGet(machine.probes().counts(), ExecutionCounts::new);
    machine.probes().setCounts(counts);
    for (Image image : program.images()) {
      List<Segment> segments = image.segments();
      if (!segments.isEmpty()) {
        long base = Integer.toUnsignedLong(segments.get(0).address());
        modules.add(new Module(image.name(), base, segments.get(segments.size() - 1).end()));
      }
    }
  }

  /** The file, in version 2 of the format: a header in text, and then the blocks in binary. */
  public byte[] drcov() {
    List<Module> listed = new ArrayList<>(modules);
    ByteArrayOutputStream blocks = new ByteArrayOutputStream();
    int count = 0;
    long start = -1;
    long end = -1;
    long executions = 0;
    for (var each : counts.byAddress().entrySet()) {
      long address = Integer.toUnsignedLong(each.getKey());
      // Where the count changes, a jump has come in or gone out.
      if (address != end
          || each.getValue().executed() != executions
          || end - start > MAX_BLOCK_BYTES) {
        count += addBlock(start, end, listed, blocks);
        start = address;
      }
      executions = each.getValue().executed();
      end = address + Instruction.decode(machine.bus().peek(each.getKey(), 2)).length;
    }
    count += addBlock(start, end, listed, blocks);

    StringBuilder header = new StringBuilder("DRCOV VERSION: 2\nDRCOV FLAVOR: frsim\n");
    header.append("Module Table: version 2, count ").append(listed.size());
    header.append("\nColumns: id, base, end, entry, checksum, timestamp, path\n");
    for (int id = 0; id < listed.size(); id++) {
      Module module = listed.get(id);
      String path = module.name.replaceAll("[\\p{Cntrl},]", "_");
      header.append(
          String.format(
              "%3d, 0x%08x, 0x%08x, 0x00000000, 0x00000000, 0x00000000, %s\n",
              id, module.base, module.end, path));
    }
    header.append("BB Table: ").append(count).append(" bbs\n");
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(header.toString().getBytes(UTF_8));
    file.writeBytes(blocks.toByteArray());
    return file.toByteArray();
  }

  /** Returns how many blocks it added: none before the first instruction, and otherwise one. */
  private static int addBlock(
      long start, long end, List<Module> listed, ByteArrayOutputStream out) {
    if (start < 0) {
      return 0;
    }
    int id = 0;
    while (id < listed.size() && (start < listed.get(id).base || start >= listed.get(id).end)) {
      id++;
    }
    if (id == listed.size()) {
      // This is code that the firmware has put into RAM.
      listed.add(new Module("other-memory", 0, 1L << 32));
    }
    ByteBuffer block = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    block.putInt((int) (start - listed.get(id).base)).putShort((short) (end - start));
    out.writeBytes(block.putShort((short) id).array());
    return 1;
  }
}
