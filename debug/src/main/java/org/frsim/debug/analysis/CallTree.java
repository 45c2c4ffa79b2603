package org.frsim.debug.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cycles by call stack. */
final class CallTree {
  /** Once there are this many, a new stack is counted under its longest prefix that has a node. */
  private static final int MAX_NODES = 200_000;

  /** The file is empty and the line 0 without debug information. */
  record Function(String name, String file, int line) {
    // A record's own methods are linked at their first use, which takes longer than a short run.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Function that
          && line == that.line
          && name.equals(that.name)
          && file.equals(that.file);
    }

    @Override
    public int hashCode() {
      return 31 * name.hashCode() + line;
    }
  }

  /** A stack: its innermost function, on top of another stack. */
  static final class Node {
    private final @Nullable Node caller;
    private final int function;
    private final Map<Function, Node> callees = new HashMap<>(2);
    private long cycles;

    private Node(@Nullable Node caller, int function) {
      this.caller = caller;
      this.function = function;
    }

    void add(long more) {
      cycles += more;
    }

    private Deque<Integer> functions() {
      Deque<Integer> stack = new ArrayDeque<>();
      for (Node node = this; node.caller != null; node = node.caller) {
        stack.push(node.function);
      }
      return stack;
    }
  }

  private final Map<Function, Integer> numbers = new LinkedHashMap<>();
  private final List<Node> nodes = new ArrayList<>(List.of(new Node(null, -1)));

  /** The stack is given outermost first. */
  Node nodeFor(List<Function> stack) {
    Node node = nodes.get(0);
    for (Function function : stack) {
      Node callee = node.callees.get(function);
      if (callee == null) {
        if (nodes.size() == MAX_NODES) {
          break;
        }
        numbers.putIfAbsent(function, numbers.size());
        callee = new Node(node, numbers.get(function));
        node.callees.put(function, callee);
        nodes.add(callee);
      }
      node = callee;
    }
    return node;
  }

  void writeSpeedscope(String name, Consumer<String> out) {
    List<Node> sampled = nodes.stream().filter(node -> node.cycles > 0).toList();
    long total = sampled.stream().mapToLong(node -> node.cycles).sum();
    out.accept("{\"$schema\": \"https://www.speedscope.app/file-format-schema.json\",");
    out.accept(
        "\"exporter\": \"frsim\", \"name\": " + quoted(name) + ", \"shared\": {\"frames\": [");
    writeItems(numbers.keySet().stream().map(CallTree::frame), out);
    out.accept(
        "]}, \"profiles\": [{\"type\": \"sampled\", \"name\": \"CPU cycles\", \"unit\": \"none\",");
    out.accept("\"startValue\": 0, \"endValue\": " + total + ", \"samples\": [");
    writeItems(sampled.stream().map(Node::functions), out);
    out.accept("], \"weights\": [");
    writeItems(sampled.stream().map(node -> node.cycles), out);
    out.accept("]}]}");
  }

  private static void writeItems(Stream<?> items, Consumer<String> out) {
    for (Iterator<?> rest = items.iterator(); rest.hasNext(); ) {
      out.accept(rest.next() + (rest.hasNext() ? "," : ""));
    }
  }

  private static String frame(Function function) {
    String place =
        function.file.isEmpty()
            ? ""
            : ", \"file\": " + quoted(function.file) + ", \"line\": " + function.line;
    return "{\"name\": " + quoted(function.name) + place + "}";
  }

  /** The text as a JSON string. */
  static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character < ' ' || character > '~' || character == '"' || character == '\\') {
        json.append("\\u").append(HexFormat.of().toHexDigits(character));
      } else {
        json.append(character);
      }
    }
    return json.append('"').toString();
  }
}
