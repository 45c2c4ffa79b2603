package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.debug.DebugException;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;
import org.jspecify.annotations.Nullable;

/** A call of one of the firmware's functions, whose arguments have been converted as C does. */
public record FunctionCall(Bus bus, int address, Type resultType, List<Value> arguments) {
  /**
   * @param function a function, a pointer to one, or a plain address
   * @param cast the type that the call is cast to. A function without debug information returns
   *     that type, or else int.
   */
  static FunctionCall of(Value function, List<Value> arguments, @Nullable Type cast) {
    Type type = function.type().resolved();
    type = type.kind() == Kind.POINTER ? type.target().resolved() : type;
    boolean declared = type.kind() == Kind.FUNCTION && type != Types.FUNCTION;
    List<Type> parameters =
        !declared
            ? List.of()
            : type.members().stream()
                .map(Type.Member::type)
                .filter(parameter -> parameter.resolved().kind() != Kind.VOID)
                .toList();
    if (arguments.size() < parameters.size()) {
      throw new DebugException("Too few arguments in function call.");
    }
    List<Value> converted = new ArrayList<>();
    for (Value argument : arguments) {
      int index = converted.size();
      converted.add(
          index < parameters.size() ? convert(argument, parameters.get(index)) : promote(argument));
    }
    Type result = declared ? type.target() : cast != null ? cast : Types.INT;
    return new FunctionCall(function.bus(), function.asAddress(), result, converted);
  }

  private static Value convert(Value argument, Type parameter) {
    Kind kind = parameter.resolved().kind();
    if (kind == Kind.REFERENCE) {
      return argument.pointer(argument.type());
    } else if (kind == Kind.POINTER && argument.isArrayWithoutAddress()) {
      return argument;
    } else if (Types.isScalar(parameter)) {
      return argument.castTo(parameter);
    } else if (argument.kind() != kind || argument.type().size() != parameter.size()) {
      throw new DebugException(
          "Cannot pass a value of type " + argument.type() + " as " + parameter + ".");
    }
    return argument;
  }

  /** C's default promotions, for an argument whose parameter is not declared. */
  private static Value promote(Value argument) {
    if (argument.kind() == Kind.FLOAT) {
      return argument.castTo(Types.DOUBLE);
    }
    return argument.isArrayWithoutAddress() ? argument : argument.decayed();
  }
}
