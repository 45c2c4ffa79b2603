package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.debug.DebugException;
import org.frsim.debug.history.Edit;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Type;
import org.jspecify.annotations.Nullable;

/** A parsed C expression. It also has GDB's {@code first@count} for arrays. */
public final class Expression {
  public static final int MAX_LENGTH = 1024;
  public static final int MAX_NESTING = 64;

  /** Binary operators, from the lowest precedence to the highest. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||"),
          Set.of("&&"),
          Set.of("|"),
          Set.of("^"),
          Set.of("&"),
          Set.of("==", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("<<", ">>"),
          Set.of("@"),
          Set.of("+", "-"),
          Set.of("*", "/", "%"));

  private static final Set<String> ASSIGNMENTS =
      Set.of("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=");
  private static final Set<String> PREFIXES = Set.of("-", "+", "!", "~", "*", "&");

  private record Context(Names names, @Nullable Consumer<Edit> editor, Caller caller) {}

  private interface Node {
    Value in(Context context);
  }

  private record Call(Node function, List<Node> arguments, @Nullable Type cast) implements Node {
    @Override
    public Value in(Context context) {
      Value callee = function.in(context);
      List<Value> values = arguments.stream().map(argument -> argument.in(context)).toList();
      return context.caller().call(FunctionCall.of(callee, values, cast));
    }
  }

  private final Tokens tokens;
  private final TypeNames typeNames;
  private final Node root;
  private int nesting;
  private boolean hasCalls;

  private Expression(String text, DebugInfo debugInfo) {
    this.tokens = new Tokens(text);
    typeNames = new TypeNames(tokens, debugInfo);
    root = assignment();
    tokens.expect("");
  }

  public static Expression parse(String text, DebugInfo debugInfo) {
    if (text.length() > MAX_LENGTH) {
      throw new DebugException("The expression is longer than " + MAX_LENGTH + " characters.");
    }
    return new Expression(text, debugInfo);
  }

  /** The type that the text spells, such as {@code struct packet *}; empty if it is a value. */
  public static Optional<Type> typeNamed(String text, DebugInfo debugInfo) {
    Tokens tokens = new Tokens("(" + text + ")");
    TypeNames names = new TypeNames(tokens, debugInfo);
    if (!names.isNext()) {
      return Optional.empty();
    }
    Type type = names.take();
    tokens.expect("");
    return Optional.of(type);
  }

  /** Evaluates it. An assignment is passed to {@code editor}, and is refused if that is null. */
  public Value evaluate(Names names, @Nullable Consumer<Edit> editor) {
    return evaluate(names, editor, Caller.REFUSING);
  }

  /** The same, for an expression that may call the firmware's functions. */
  public Value evaluate(Names names, @Nullable Consumer<Edit> editor, Caller caller) {
    return root.in(new Context(names, editor, caller));
  }

  public boolean hasCalls() {
    return hasCalls;
  }

  /** Splits a list of expressions at the commas that are not inside brackets or quotes. */
  public static List<String> split(String list) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    int depth = 0;
    char quote = 0;
    for (int at = 0; at < list.length(); at++) {
      char next = list.charAt(at);
      if (quote != 0) {
        at += next == '\\' ? 1 : 0;
        quote = next == quote ? 0 : quote;
      } else if (next == '"' || next == '\'') {
        quote = next;
      } else if (next == ',' && depth == 0) {
        parts.add(list.substring(start, at).strip());
        start = at + 1;
      } else {
        depth += next == '(' || next == '[' ? 1 : next == ')' || next == ']' ? -1 : 0;
      }
    }
    parts.add(list.substring(start).strip());
    return parts;
  }

  private Node nested(Supplier<Node> part) {
    if (++nesting > MAX_NESTING) {
      throw new DebugException("The expression nests deeper than " + MAX_NESTING + " levels.");
    }
    Node node = part.get();
    nesting--;
    return node;
  }

  private Node assignment() {
    String variable =
        tokens.peek(0).startsWith("$") && ASSIGNMENTS.contains(tokens.peek(1))
            ? tokens.peek(0)
            : "";
    Node left = binary(0);
    if (tokens.accept("?")) {
      Node yes = nested(this::assignment);
      tokens.expect(":");
      Node no = nested(this::assignment);
      return context -> left.in(context).isTrue() ? yes.in(context) : no.in(context);
    }
    if (!ASSIGNMENTS.contains(tokens.peek(0))) {
      return left;
    }
    String operator = tokens.take().replace("=", "");
    Node right = nested(this::assignment);
    return context -> {
      if (context.editor() == null) {
        throw new DebugException("An assignment is not allowed here; did you mean ==?");
      }
      Value source = right.in(context);
      Value result =
          operator.isEmpty() ? source : Arithmetic.binary(operator, left.in(context), source);
      if (!variable.isEmpty() && context.names().define(variable, result)) {
        return left.in(context);
      }
      Value target = left.in(context);
      context.editor().accept(target.assignment(result));
      return target.address().isPresent() ? target : result.castTo(target.type());
    };
  }

  private Node binary(int level) {
    if (level == LEVELS.size()) {
      return unary();
    }
    Node node = binary(level + 1);
    while (LEVELS.get(level).contains(tokens.peek(0))) {
      node = combine(node, tokens.take(), binary(level + 1));
    }
    return node;
  }

  private static Node combine(Node left, String operator, Node right) {
    return context -> {
      Value first = left.in(context);
      return switch (operator) {
        case "&&" -> Arithmetic.truth(first, first.isTrue() && right.in(context).isTrue());
        case "||" -> Arithmetic.truth(first, first.isTrue() || right.in(context).isTrue());
        default -> Arithmetic.binary(operator, first, right.in(context));
      };
    };
  }

  private Node unary() {
    if (PREFIXES.contains(tokens.peek(0))) {
      String operator = tokens.take();
      Node operand = nested(this::unary);
      return context -> Arithmetic.unary(operator, operand.in(context));
    } else if (tokens.accept("sizeof")) {
      boolean hadCalls = hasCalls;
      Node operand = typeNames.isNext() ? placeholderOf(typeNames.take()) : nested(this::unary);
      hasCalls = hadCalls;
      return context -> {
        Value value = operand.in(new Context(context.names(), context.editor(), Caller.TYPE_ONLY));
        return Value.number(context.names().bus(), Types.UNSIGNED, value.type().size());
      };
    } else if (typeNames.isNext()) {
      Type type = typeNames.take();
      Node parsed = nested(this::unary);
      Node operand =
          parsed instanceof Call call ? new Call(call.function(), call.arguments(), type) : parsed;
      return context -> operand.in(context).castTo(type);
    }
    return postfix(primary());
  }

  private static Node placeholderOf(Type type) {
    return context -> Value.missing(context.names().bus(), type, "");
  }

  private Node postfix(Node first) {
    Node node = first;
    while (true) {
      Node whole = node;
      if (tokens.accept(".") || tokens.accept("->")) {
        String name = tokens.take();
        node = context -> whole.in(context).member(name);
      } else if (tokens.accept("[")) {
        Node index = nested(this::assignment);
        tokens.expect("]");
        node = context -> whole.in(context).element(index.in(context).asLong());
      } else if (tokens.accept("(")) {
        hasCalls = true;
        node = new Call(whole, arguments(), null);
      } else {
        return node;
      }
    }
  }

  private List<Node> arguments() {
    List<Node> arguments = new ArrayList<>();
    while (!tokens.accept(")")) {
      if (!arguments.isEmpty()) {
        tokens.expect(",");
      }
      arguments.add(nested(this::assignment));
    }
    return arguments;
  }

  private Node primary() {
    if (tokens.accept("(")) {
      Node inner = nested(this::assignment);
      tokens.expect(")");
      return inner;
    }
    char first = (tokens.peek(0) + " ").charAt(0);
    if (Character.isDigit(first) || first == '\'') {
      Literals.Literal literal = Literals.parse(tokens.take());
      return context -> Value.number(context.names().bus(), literal.type(), literal.bits());
    } else if (first == '"' && tokens.peek(0).length() > 1) {
      byte[] bytes = Literals.string(tokens.take());
      return context ->
          Value.held(context.names().bus(), Type.arrayOf(Types.CHAR, bytes.length), bytes, -1);
    } else if (tokens.peek(0).equals("true") || tokens.peek(0).equals("false")) {
      long truth = tokens.take().equals("true") ? 1 : 0;
      return context -> Value.number(context.names().bus(), Types.BOOL, truth);
    } else if (Character.isJavaIdentifierStart(first) || tokens.peek(0).startsWith("::")) {
      String name = tokens.take();
      return context -> context.names().valueOf(name);
    }
    throw tokens.syntaxError();
  }
}
