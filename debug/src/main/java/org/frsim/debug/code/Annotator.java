package org.frsim.debug.code;

import java.util.Optional;
import java.util.function.ToLongFunction;
import org.frsim.core.isa.Disassembler;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.jspecify.annotations.Nullable;

/** Says what an instruction refers to where its operands do not: a callee, a register, a string. */
public final class Annotator implements FunctionAnalysis.Neighbours {
  private static final int MAX_SHOWN_TEXT = 40;
  private static final int MIN_SHOWN_TEXT = 2;

  /** Smaller constants are more often numbers than the addresses of variables. */
  private static final int MIN_POINTER = 0x1000;

  /** Gives the names of a board's registers. */
  @FunctionalInterface
  public interface RegisterNames {
    Optional<String> at(int address, boolean write);
  }

  private final CodeMemory memory;
  private final Symbols symbols;
  private final RegisterNames registers;
  private @Nullable FunctionAnalysis recent;

  public Annotator(CodeMemory memory, Symbols symbols, RegisterNames registers) {
    this.memory = memory;
    this.symbols = symbols;
    this.registers = registers;
  }

  /** The instruction's text, followed by a comment if there is something to say. */
  public String annotate(Disassembler.Line line) {
    return line.text() + comment(line.address()).map(text -> "\t; " + text).orElse("");
  }

  /** What a word of data or a constant points to. */
  public Optional<String> pointee(int address) {
    if (Integer.compareUnsigned(address, MIN_POINTER) < 0) {
      return Optional.empty();
    }
    Optional<Symbol> symbol = symbols.containing(address);
    if (symbol.isPresent() && (symbol.get().isCode() || symbol.get().address() == address)) {
      return symbols.describe(address);
    }
    int length = Strings.lengthAt(memory, address);
    if (length < MIN_SHOWN_TEXT) {
      return symbols.describe(address);
    }
    String more = length > MAX_SHOWN_TEXT ? "..." : "";
    return Optional.of(Strings.quoted(memory, address, Math.min(length, MAX_SHOWN_TEXT)) + more);
  }

  @Override
  public boolean startsFunction(int address) {
    return symbols
        .containing(address)
        .filter(symbol -> symbol.address() == address && symbol.kind() == Symbol.Kind.FUNCTION)
        .isPresent();
  }

  private Optional<String> comment(int pc) {
    Instruction in = memory.instructionAt(pc);
    return switch (in.operation) {
      case MOVE_LONG -> pointee(Idioms.longConstant(memory, pc));
      case CALL_INDIRECT, JUMP ->
          constantAt(pc, state -> state.get(in.ri)).flatMap(symbols::describe);
      case LOAD, TEST_MEMORY, PUSH_DIRECT, COPY_FROM_DIRECT -> accessed(pc, in, false);
      case STORE, AND_MEMORY, OR_MEMORY, EOR_MEMORY, EXCHANGE, COPY_TO_DIRECT ->
          accessed(pc, in, true);
      default -> Optional.empty();
    };
  }

  private Optional<String> accessed(int pc, Instruction in, boolean write) {
    Optional<Integer> address =
        in.base == Reg.ZERO && in.index == Reg.ZERO
            ? Optional.of(in.displacement)
            : constantAt(pc, state -> state.addressOf(in));
    return address.flatMap(at -> symbols.describe(at).or(() -> registers.at(at, write)));
  }

  private Optional<Integer> constantAt(int pc, ToLongFunction<AbstractFrameState> value) {
    Symbol function = symbols.containing(pc).filter(Symbol::isCode).orElse(null);
    if (function == null) {
      return Optional.empty();
    }
    if (recent == null || recent.start() != function.address()) {
      recent = new FunctionAnalysis(memory, function.address(), function.size(), false, this);
    }
    AbstractFrameState state = recent.at(pc);
    long found = state == null ? AbstractValue.UNKNOWN : value.applyAsLong(state);
    return AbstractValue.isConstant(found)
        ? Optional.of(AbstractValue.offset(found))
        : Optional.empty();
  }
}
