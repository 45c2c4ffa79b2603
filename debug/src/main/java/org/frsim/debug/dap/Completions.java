package org.frsim.debug.dap;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.debug.CompletionItem;
import org.eclipse.lsp4j.debug.CompletionsArguments;
import org.eclipse.lsp4j.debug.CompletionsResponse;
import org.frsim.debug.DebugException;
import org.frsim.debug.VariableNode;
import org.frsim.debug.VariableScope;
import org.frsim.debug.monitor.Monitor;
import org.frsim.images.Symbol;

/** Completes the word before the cursor in the debug console. */
final class Completions {
  private static final int MAX_TARGETS = 1000;

  /** Only so much of the text before the cursor is searched for the word and its operand. */
  private static final int MAX_CONTEXT = 256;

  private static final Pattern WORD = Pattern.compile("[\\w$]*$");
  private static final Pattern MEMBER_ACCESS =
      Pattern.compile("([\\w$](?:[\\w$.]|->|\\[[^\\[\\]]*])*?)(\\.|->)$");

  private final Debuggee debuggee;
  private final SourceView sources;

  Completions(Debuggee debuggee, SourceView sources) {
    this.debuggee = debuggee;
    this.sources = sources;
  }

  CompletionsResponse complete(CompletionsArguments args) {
    List<String> lines = Arrays.asList(args.getText().split("\\R", -1));
    int row = args.getLine() == null ? 0 : sources.fromClient(args.getLine()) - 1;
    String line = lines.get(Math.max(0, Math.min(row, lines.size() - 1)));
    int cursor = Math.max(0, Math.min(args.getColumn() - sources.firstColumn(), line.length()));
    String typed = line.substring(Math.max(0, cursor - MAX_CONTEXT), cursor);
    Matcher match = WORD.matcher(typed);
    String word = match.find() ? match.group() : "";
    String before = typed.substring(0, typed.length() - word.length());

    CompletionsResponse response = new CompletionsResponse();
    response.setTargets(
        candidates(before, debuggee.frame(args.getFrameId())).stream()
            .filter(name -> !name.isEmpty() && name.startsWith(word))
            .limit(MAX_TARGETS)
            .map(name -> item(name, word))
            .toArray(CompletionItem[]::new));
    return response;
  }

  private Collection<String> candidates(String before, Debuggee.Frame frame) {
    Matcher access = MEMBER_ACCESS.matcher(before);
    if (access.find()) {
      String operand = access.group(1);
      return members(access.group(2).equals("->") ? "*" + operand : operand, frame);
    } else if (before.startsWith(Variables.MONITOR_PREFIX)) {
      List<String> words = List.of(before.strip().split("\\s+"));
      return Monitor.remote(debuggee.debugger(), line -> {})
          .completions(words.subList(1, words.size()));
    }
    Set<String> names = new TreeSet<>();
    for (VariableScope scope : VariableScope.values()) {
      for (VariableNode node : scope.list(frame.inspector(), frame.frame())) {
        names.add(
            scope == VariableScope.DEVICES ? node.expression().substring(1) : node.expression());
      }
    }
    frame.inspector().symbols().all().stream().map(Symbol::name).forEach(names::add);
    if (before.isEmpty()) {
      names.add(Variables.MONITOR_PREFIX.strip());
    }
    return names;
  }

  private static List<String> members(String expression, Debuggee.Frame frame) {
    try {
      VariableNode node =
          VariableNode.of(expression, frame.inspector().evaluate(expression, frame.frame()));
      return IntStream.range(0, node.isArray() ? 0 : node.childCount())
          .mapToObj(index -> node.child(index).name())
          .filter(name -> name.matches("\\w+"))
          .toList();
    } catch (DebugException notAValue) {
      return List.of();
    }
  }

  /**
   * It has no {@code start}, which editors count in different ways: the length ends at the cursor.
   */
  private static CompletionItem item(String name, String word) {
    CompletionItem item = new CompletionItem();
    item.setLabel(name);
    item.setLength(word.length());
    return item;
  }
}
