package org.frsim.debug;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.isa.Reg;
import org.frsim.debug.expr.Names;
import org.frsim.debug.expr.Types;
import org.frsim.debug.expr.Value;
import org.frsim.debug.stack.CallFrame;
import org.frsim.images.Symbol;
import org.frsim.images.debuginfo.Frame;
import org.frsim.images.debuginfo.Location;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.jspecify.annotations.Nullable;

/** Resolves names in one frame: its variables first, then symbols, then the board's devices. */
final class FrameNames implements Names, Frame {
  /** No value that is held in registers or computed is anywhere near as large. */
  private static final int MAX_HELD_BYTES = 1 << 16;

  private static final Map<String, Integer> REGISTER_ALIASES =
      Map.of("ac", Reg.AC, "fp", Reg.FP, "sp", Reg.SP);

  private final Inspector inspector;
  private final Machine machine;
  private final CallFrame frame;
  private final @Nullable Scope scope;
  private final boolean innermost;

  FrameNames(Inspector inspector, StackFrame stackFrame) {
    this.inspector = inspector;
    machine = inspector.machine();
    frame = stackFrame.activation();
    scope = stackFrame.scope();
    innermost = frame.pc() == machine.cpu().pc && frame.sp() == machine.cpu().get(Reg.SP);
  }

  @Override
  public Bus bus() {
    return machine.bus();
  }

  @Override
  public Value valueOf(String name) {
    Optional<Value> value =
        name.startsWith("$")
            ? builtIn(name.substring(1).toLowerCase(Locale.ROOT))
            : inspector
                .debugInfo()
                .local(name, scope)
                .map(this::valueOf)
                .or(() -> memberOfThis(name))
                .or(() -> inspector.debugInfo().variable(name, scope).map(this::valueOf))
                .or(() -> enumerator(name))
                .or(() -> inspector.symbols().named(name).map(this::valueOf));
    return value
        .or(() -> device(name.replace("$", "")))
        .or(() -> inspector.convenienceVariables().get(name))
        .orElseThrow(() -> new DebugException("No symbol \"" + name + "\" in current context."));
  }

  @Override
  public boolean define(String name, Value value) {
    String bare = name.substring(1);
    boolean free =
        bare.matches("[A-Za-z_]\\w*")
            && builtIn(bare.toLowerCase(Locale.ROOT)).or(() -> device(bare)).isEmpty();
    if (free) {
      inspector.define(name, value);
    }
    return free;
  }

  Value valueOf(Variable variable) {
    Location location = variable.locate(this);
    Type type = variable.type();
    if (location instanceof Location.InMemory memory) {
      return Value.inMemory(bus(), type, memory.address());
    }
    int register =
        innermost && location instanceof Location.InRegister in ? fromDwarfNumber(in.number()) : -1;
    String reason = location instanceof Location.Unavailable why ? why.reason() : "optimized out";
    Optional<byte[]> bytes =
        type.size() > MAX_HELD_BYTES ? Optional.empty() : location.read(this, type.size());
    return bytes
        .map(known -> Value.held(bus(), type, known, register))
        .orElseGet(() -> Value.missing(bus(), type, reason));
  }

  @Override
  public int pc() {
    return frame.site();
  }

  @Override
  public OptionalInt register(int number) {
    int own = fromDwarfNumber(number);
    return own < 0 ? OptionalInt.empty() : frame.register(own);
  }

  @Override
  public OptionalInt cfa() {
    return inspector.unwinder().entrySp(frame);
  }

  @Override
  public OptionalInt memory(int address, int size) {
    return inspector.mappedLength(address, size) < size
        ? OptionalInt.empty()
        : OptionalInt.of(new BigInteger(1, inspector.read(address, size)).intValue());
  }

  private static int fromDwarfNumber(int dwarfNumber) {
    return switch (dwarfNumber) {
      case 17 -> Reg.RP;
      case 18 -> Reg.MDH;
      case 19 -> Reg.MDL;
      default -> dwarfNumber >= 0 && dwarfNumber <= Reg.SP ? dwarfNumber : -1;
    };
  }

  /** In a C++ member function, the object's members need no {@code this->}. */
  private Optional<Value> memberOfThis(String name) {
    return inspector
        .debugInfo()
        .local("this", scope)
        .filter(Variable::isParameter)
        .flatMap(self -> valueOf(self).memberOfTarget(name));
  }

  private Optional<Value> enumerator(String name) {
    return inspector
        .debugInfo()
        .enumerator(name, scope)
        .map(constant -> Value.number(bus(), constant.type(), constant.value()));
  }

  /** With no debug information, an object's size is all that tells its type. */
  private Value valueOf(Symbol symbol) {
    int size = symbol.kind() == Symbol.Kind.OBJECT ? symbol.size() : 4;
    if (symbol.kind() == Symbol.Kind.CONSTANT) {
      return Value.number(bus(), Types.ADDRESS, symbol.address());
    }
    Type type =
        switch (size) {
          case 1, 2 -> Types.unsignedOfSize(size);
          case 4 -> symbol.isCode() ? typeOfFunctionAt(symbol.address()) : Types.INT;
          default ->
              size % 4 == 0 ? Type.arrayOf(Types.INT, size / 4) : Type.arrayOf(Types.BYTE, size);
        };
    return Value.inMemory(bus(), type, symbol.address());
  }

  private Type typeOfFunctionAt(int address) {
    Scope function = inspector.outermostAt(address);
    return function == null ? Types.FUNCTION : function.type();
  }

  private Optional<Value> builtIn(String name) {
    for (int register = 0; register < Reg.COUNT; register++) {
      if (Reg.name(register).equals(name) || REGISTER_ALIASES.getOrDefault(name, -1) == register) {
        return Optional.of(cpuRegister(register));
      }
    }
    Optional<Long> count =
        switch (name) {
          case "instructions" -> Optional.of(machine.cpu().instructions);
          case "cycles" -> Optional.of(machine.cpu().cycles);
          case "ns" -> Optional.of(machine.scheduler().nowNanos());
          default -> Optional.empty();
        };
    return count.map(number -> Value.number(bus(), Types.LONG_LONG, number));
  }

  private Value cpuRegister(int register) {
    boolean number = register < Reg.FP || register == Reg.PS || register >= Reg.MDH;
    Type type = number ? Types.INT : Types.ADDRESS;
    OptionalInt value = frame.register(register);
    return value.isEmpty()
        ? Value.missing(bus(), type, "not saved")
        : Value.held(
            bus(),
            type,
            ByteBuffer.allocate(4).putInt(value.getAsInt()).array(),
            innermost ? register : -1);
  }

  /** A device by its name, or a register by a name that only one device has. */
  private Optional<Value> device(String name) {
    List<Register> matches = new ArrayList<>();
    for (DeviceContext device : machine.devices()) {
      if (device.name().replaceAll("\\W", "_").equalsIgnoreCase(name)) {
        return Optional.of(Value.of(device));
      }
      device.declaredRegisters().stream()
          .filter(register -> register.name().equalsIgnoreCase(name))
          .forEach(matches::add);
    }
    if (matches.size() > 1) {
      String example = matches.get(0).fullName();
      throw new DebugException("Several devices have " + name + ": name one, as in " + example);
    }
    return matches.stream().findFirst().map(Value::of);
  }
}
