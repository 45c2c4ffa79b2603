package org.frsim.devices.interrupt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.frsim.core.Machine;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.InterruptSources;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.Source;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.connector.InterruptLine;

/** The interrupt controller (core manual 6.1). */
public final class InterruptUnit implements InterruptController, InterruptSources {
  /** Its address is the first ICR's. The description places HRCL with {@link Block#registerAt}. */
  public static final BlockType TYPE =
      BlockType.single("interrupt-controller", 0x40, InterruptUnit::new);

  private static final int FIRST_MASKABLE = 16;
  private static final int HIGHEST_LEVEL = 16;

  private final Backplane backplane;
  private final Machine machine;
  private final Register[] levels;
  private final int lastVector;
  private final int vectorsPerIcr;
  private final Field haltedByNmi;
  private final Field cancelLevel;
  private final Signal holdCancel;
  private final List<BooleanSupplier> activityExpected = new ArrayList<>();

  private final List<IntConsumer> acceptanceListeners = new ArrayList<>();

  /**
   * The maskable vectors that a debugger has raised, and whose handlers are still to be entered.
   */
  private BitSet raised = new BitSet();

  // Derived from the request lines and the registers.
  private final long[] requests;
  private int level = NO_REQUEST;
  private int vector;

  private InterruptUnit(Backplane backplane, Block block) {
    lastVector = backplane.chip().interrupts().lastVector();
    vectorsPerIcr = backplane.chip().interrupts().vectorsPerIcr();
    levels = new Register[(lastVector - FIRST_MASKABLE) / vectorsPerIcr + 1];
    requests = new long[lastVector / Long.SIZE + 1];
    this.backplane = backplane;
    machine = backplane.machine();
    DeviceContext device = machine.newDevice(block.name(), "core manual 6.1");
    Registers registers = backplane.registers(device, block);
    holdCancel = device.signal("holdCancel");

    Register hrcl =
        backplane
            .registers(device, block.addressOf("HRCL"), 1)
            .byteWide("HRCL", 0)
            .resetTo(NO_REQUEST);
    hrcl.describedAs("Hold request cancel level").onWrite(this::arbitrate);
    haltedByNmi =
        hrcl.flag("MHALTI", 7)
            .describedAs("An NMI has halted DMA")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    hrcl.flag("LVL4", 4).describedAs("Always 1").readOnly();
    cancelLevel =
        hrcl.field("LVL", 0, 4)
            .describedAs("Requests more urgent than this level take the bus from DMA");

    Runnable arbitrate = this::arbitrate;
    for (int index = 0; index < levels.length; index++) {
      Register icr = registers.byteWide((index < 10 ? "ICR0" : "ICR") + index, index);
      int first = FIRST_MASKABLE + index * vectorsPerIcr;
      String served =
          vectorsPerIcr == 1
              ? "vector " + first
              : "vectors " + first + " to " + (first + vectorsPerIcr - 1);
      icr.describedAs("Level of " + served).resetTo(NO_REQUEST);
      icr.flag("ICR4", 4).describedAs("Always 1").readOnly();
      icr.field("ICR", 0, 4)
          .describedAs("Level, minus 16; 15 disables the interrupt")
          .onChange(arbitrate);
      levels[index] = icr;
    }
    for (int number = Backplane.NMI_VECTOR; number <= lastVector; number++) {
      int source = number;
      backplane.interrupt(source).onChange(high -> requestChanged(source, high));
    }
    device.state(this::visitRaised);
    device.onReset(reset -> reset());
    device.onRestored(this::readRequestLines);
    machine.setInterruptController(this);
  }

  /** High while a request is urgent enough to take the bus back from DMA. */
  public Signal holdCancel() {
    return holdCancel;
  }

  /** Whether the vector's ICR lets its request through to the CPU. */
  public boolean isEnabled(int maskableVector) {
    return levelOf(maskableVector) < NO_REQUEST;
  }

  /**
   * While the condition holds, an idle CPU does not count as hung, even with every ICR disabled.
   */
  public void expectActivityWhile(BooleanSupplier condition) {
    activityExpected.add(condition);
  }

  /** The listener gets the vector of each interrupt whose handler the CPU enters. */
  public void onAccepted(IntConsumer listener) {
    acceptanceListeners.add(listener);
  }

  @Override
  public int level() {
    return level;
  }

  @Override
  public int vector() {
    return vector;
  }

  @Override
  public void accepted(int acceptedVector) {
    for (int i = 0; i < acceptanceListeners.size(); i++) {
      acceptanceListeners.get(i).accept(acceptedVector);
    }
    if (acceptedVector == Backplane.NMI_VECTOR) {
      backplane.interrupt(Backplane.NMI_VECTOR).set(false);
    } else if (raised.get(acceptedVector)) {
      setRaised(acceptedVector, false);
    }
  }

  @Override
  public List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    for (InterruptLine line : backplane.connectors().interruptLines()) {
      int number = line.vector();
      String register = number < FIRST_MASKABLE ? "" : icrOf(number).name();
      boolean pending = line.request().isHigh() || raised.get(number);
      sources.add(new Source(number, line.name(), register, levelOf(number), pending));
    }
    return sources;
  }

  @Override
  public void raise(int source) {
    if (source == Backplane.NMI_VECTOR) {
      backplane.interrupt(source).set(true);
    } else if (source >= FIRST_MASKABLE && source <= lastVector) {
      setRaised(source, true);
    }
  }

  @Override
  public boolean couldRequestBelow(int limit) {
    for (Register icr : levels) {
      if (icr.get() < Math.min(limit, NO_REQUEST)) {
        return true;
      }
    }
    for (BooleanSupplier condition : activityExpected) {
      if (condition.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private void setRaised(int source, boolean on) {
    raised.set(source, on);
    requestChanged(source, backplane.interrupt(source).isHigh());
  }

  private void reset() {
    while (!raised.isEmpty()) {
      setRaised(raised.nextSetBit(0), false);
    }
    arbitrate();
  }

  /** Saved only while there is one, so that the state of any other run stays as it was released. */
  private void visitRaised(StateVisitor state) {
    if (state.restoring()) {
      raised = BitSet.valueOf(state.bytes("raised", new byte[0])).get(0, lastVector + 1);
      raised.clear(0, FIRST_MASKABLE);
    } else if (!raised.isEmpty()) {
      state.bytes("raised", raised.toByteArray());
    }
  }

  private void requestChanged(int source, boolean high) {
    setRequest(source, high);
    if (high && source == Backplane.NMI_VECTOR) {
      haltedByNmi.set(true);
    }
    arbitrate();
  }

  private void setRequest(int source, boolean high) {
    int word = source / Long.SIZE;
    long bit = 1L << (source % Long.SIZE);
    requests[word] = high || raised.get(source) ? requests[word] | bit : requests[word] & ~bit;
  }

  private void arbitrate() {
    int before = level;
    chooseRequest();
    if (level != before) {
      machine.interruptLevelChanged();
    }
    holdCancel.set(haltedByNmi.isSet() || level < HIGHEST_LEVEL + cancelLevel.get());
    backplane.wakeUp().set(level < NO_REQUEST);
  }

  /** The lowest level wins, and among equals the lowest vector. */
  private void chooseRequest() {
    level = NO_REQUEST;
    for (int word = 0; word < requests.length; word++) {
      for (long left = requests[word]; left != 0; left &= left - 1) {
        int source = word * Long.SIZE + Long.numberOfTrailingZeros(left);
        if (levelOf(source) < level) {
          level = levelOf(source);
          vector = source;
        }
      }
    }
  }

  private int levelOf(int source) {
    return source == Backplane.NMI_VECTOR ? NMI_LEVEL : icrOf(source).get();
  }

  private Register icrOf(int source) {
    return levels[(source - FIRST_MASKABLE) / vectorsPerIcr];
  }

  private void readRequestLines() {

    for (int source = Backplane.NMI_VECTOR; source <= lastVector; source++) {
      setRequest(source, backplane.interrupt(source).isHigh());
    }
    chooseRequest();
  }
}
