package org.frsim.devices;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One block of a chip with its place: its address, interrupts, DMA lines and pins. It is immutable;
 * each method that sets something returns a changed copy.
 */
public final class Block {
  /** A row of the vector table. */
  public record Vector(int number, String name) {}

  /** A range of addresses, as an offset from the block's address and a size in bytes. */
  public record Range(int offset, int size) {}

  public static final int NONE = -1;

  private final BlockType type;
  private String name;
  private int address;
  private List<Range> ranges = List.of();
  private Map<String, Integer> distantRegisters = Map.of();
  private List<Vector> vectors = List.of();
  private int externalInterrupt = NONE;
  private List<Integer> dmaSources = List.of();
  private int dmaChannel = NONE;
  private @Nullable String clock;
  private List<String> pins = List.of();
  private Map<String, Integer> interruptPins = Map.of();

  Block(BlockType type, String name, int address) {
    this.type = type;
    this.name = name;
    this.address = address;
  }

  public Block renamed(String newName) {
    Block copy = copy();
    copy.name = newName;
    return copy;
  }

  public Block movedTo(int newAddress) {
    Block copy = copy();
    copy.address = newAddress;
    return copy;
  }

  /** Adds the addresses from the first to the last, for a type whose size is not fixed. */
  public Block covering(int first, int last) {
    Block copy = copy();
    copy.ranges = joined(ranges, List.of(new Range(first - address, last + 1 - first)));
    return copy;
  }

  /** Places a register that lies apart from the others, at a different address on each chip. */
  public Block registerAt(int registerAddress, String register) {
    Block copy = copy();
    copy.distantRegisters = new HashMap<>(distantRegisters);
    copy.distantRegisters.put(register, registerAddress);
    return copy;
  }

  /** Adds consecutive vectors, one for each name. The model says what their order means. */
  public Block vectors(int first, String... names) {
    List<Vector> added = new ArrayList<>();
    for (String vectorName : names) {
      added.add(new Vector(first + added.size(), vectorName));
    }
    return withVectors(joined(vectors, added));
  }

  public List<Vector> vectors() {
    return vectors;
  }

  public Block withVectors(List<Vector> replacements) {
    Block copy = copy();
    copy.vectors = List.copyOf(replacements);
    return copy;
  }

  /** Makes it interrupt through this input of the external interrupt controller. */
  public Block externalInterrupt(int input) {
    Block copy = copy();
    copy.externalInterrupt = input;
    return copy;
  }

  /** The input of the external interrupt controller that it drives, or {@link #NONE}. */
  public int externalInterrupt() {
    return externalInterrupt;
  }

  /** Gives the DMACA.IS code by which each of its first vectors starts a DMA transfer. */
  public Block dmaSources(Integer... codes) {
    Block copy = copy();
    copy.dmaSources = List.of(codes);
    return copy;
  }

  public List<Integer> dmaSourceCodes() {
    return dmaSources;
  }

  /** Wires it to the request line and the fly-by strobe of this DMA channel. */
  public Block dmaChannel(int channel) {
    Block copy = copy();
    copy.dmaChannel = channel;
    return copy;
  }

  /** The DMA channel that it is wired to, or {@link #NONE}. */
  public int dmaChannel() {
    return dmaChannel;
  }

  /** Names the earlier block whose output it counts. */
  public Block clockedBy(@Nullable String timer) {
    Block copy = copy();
    copy.clock = timer;
    return copy;
  }

  public @Nullable String clock() {
    return clock;
  }

  /** Adds pins. The model says what their order means. */
  public Block pins(String... names) {
    Block copy = copy();
    copy.pins = joined(pins, List.of(names));
    return copy;
  }

  /** Adds a port's pins, named by the prefix and a bit number from 0. */
  public Block port(String prefix, int count) {
    String[] names = new String[count];
    for (int bit = 0; bit < count; bit++) {
      names[bit] = prefix + bit;
    }
    return pins(names);
  }

  /** In a port block, a pin's number is its index here. An empty name leaves a number unused. */
  public List<String> pinNames() {
    return pins;
  }

  /** Wires some of its pins to consecutive inputs of the external interrupt controller. */
  public Block interruptPins(int firstInput, String... names) {
    Block copy = copy();
    copy.interruptPins = new LinkedHashMap<>(interruptPins);
    for (int i = 0; i < names.length; i++) {
      copy.interruptPins.put(names[i], firstInput + i);
    }
    return copy;
  }

  /** The input of the external interrupt controller, by the name of the pin that drives it. */
  public Map<String, Integer> interruptPins() {
    return Collections.unmodifiableMap(interruptPins);
  }

  public BlockType type() {
    return type;
  }

  /** The name of its device, in snapshots, warnings and debuggers. */
  public String name() {
    return name;
  }

  /** The digits that end its name, which also end its registers' names: "1" for {@code uart1}. */
  public String suffix() {
    int start = name.length();
    while (start > 0 && Character.isDigit(name.charAt(start - 1))) {
      start--;
    }
    return name.substring(start);
  }

  public int address() {
    return address;
  }

  /** What {@link #covering} gave, or else the type's span. */
  public List<Range> ranges() {
    return ranges.isEmpty() ? List.of(new Range(0, type.span())) : ranges;
  }

  /** The address that {@link #registerAt} gave the register. */
  public int addressOf(String register) {
    return Objects.requireNonNull(distantRegisters.get(register), register);
  }

  /** The number of its vector at this index. */
  public int vector(int index) {
    return vectors.get(index).number();
  }

  private Block copy() {
    Block copy = new Block(type, name, address);
    copy.ranges = ranges;
    copy.distantRegisters = distantRegisters;
    copy.vectors = vectors;
    copy.externalInterrupt = externalInterrupt;
    copy.dmaSources = dmaSources;
    copy.dmaChannel = dmaChannel;
    copy.clock = clock;
    copy.pins = pins;
    copy.interruptPins = interruptPins;
    return copy;
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return List.copyOf(both);
  }
}
