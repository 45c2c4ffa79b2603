package org.frsim.emulation.yaml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Turns the parser's events into nodes, stopping as soon as a limit is passed. */
final class TreeBuilder {
  private static final char NO_BREAK_SPACE = '\u00a0';
  private static final String MERGE_KEY = "<<";
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private record Anchored(Node node, int values, int depth) {}

  private final String source;
  private final @Nullable Path file;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private Iterator<Event> events = Collections.emptyIterator();
  private int values;
  private int deepest;
  private int line = 1;

  TreeBuilder(String source, @Nullable Path file) {
    this.source = source;
    this.file = file;
  }

  Node build(String text) {
    // With a smaller buffer the scanner copies a long token again for each part that it reads.
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 1).build();
    Node root = null;
    try {
      events = new Parse(settings).parseString(text).iterator();
      while (events.hasNext()) {
        if (next() instanceof DocumentStartEvent) {
          if (root != null) {
            throw error("a second document starts here; a file holds one");
          }
          root = node(next(), 0);
        }
      }
    } catch (MarkedYamlEngineException e) {
      line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(line);
      throw notYaml(e.getProblem() + adviceFor(String.valueOf(e.getProblem()), text));
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw notYaml(e.getMessage());
    }
    if (root == null) {
      throw new YamlException(source, 0, "is empty");
    }
    return root;
  }

  /** Explains the mistakes for which the parser's own message is no help. */
  private static String adviceFor(String problem, String text) {
    if (text.indexOf(NO_BREAK_SPACE) >= 0) {
      return "; the file has a no-break space, which YAML takes for a letter";
    } else if (problem.contains("mapping values are not allowed")) {
      return "; put a text that has ': ' in it in quotes, or else check the indentation";
    }
    return problem.contains("cannot start any token") && !problem.contains("TAB")
        ? "; put a text that starts with this character in quotes"
        : "";
  }

  private Event next() {
    Event event = events.next();
    line = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(line);
    return event;
  }

  private Node node(Event event, int depth) {
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw error("no anchor is named " + Spelling.quoted(alias.getAlias().getValue()));
      }
      count(anchored.values(), depth + anchored.depth());
      return anchored.node();
    }
    int valuesBefore = values;
    int deepestBefore = deepest;
    deepest = depth;
    count(1, depth);
    Node.Place place = new Node.Place(source, file, line);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      if (scalar.getTag().isPresent()) {
        throw error("a value that starts with ! must be in quotes");
      }
      // Long text counts as several values, so that aliases cannot multiply it past the size limit.
      count(scalar.getValue().length() / 16, depth);
      boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = Node.scalar(place, isNull ? null : scalar.getValue());
    } else {
      node = event instanceof MappingStartEvent ? map(place, depth + 1) : list(place, depth + 1);
    }
    Anchored anchored = new Anchored(node, values - valuesBefore, deepest - depth);
    ((NodeEvent) event).getAnchor().ifPresent(name -> anchors.put(name.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private Node list(Node.Place place, int depth) {
    List<Node> items = new ArrayList<>();
    for (Event event = next(); !(event instanceof CollectionEndEvent); event = next()) {
      items.add(node(event, depth));
    }
    return Node.list(place, items);
  }

  private Node map(Node.Place place, int depth) {
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    for (Event event = next(); !(event instanceof CollectionEndEvent); event = next()) {
      Node key = node(event, depth);
      Node.Entry entry = new Node.Entry(key, node(next(), depth));
      Node.Entry earlier = entries.putIfAbsent(entry.name(), entry);
      if (earlier != null) {
        throw key.error(
            Spelling.quoted(key.text()) + " is already given on line " + earlier.key().line());
      }
    }
    mergeInherited(entries);
    return Node.map(place, entries);
  }

  /** Replaces a merge key with the entries of the maps that it names. The map's own entries win. */
  private static void mergeInherited(Map<String, Node.Entry> entries) {
    Node.Entry merge = entries.remove(MERGE_KEY);
    if (merge != null) {
      for (Node base : merge.value().isList() ? merge.value().list() : List.of(merge.value())) {
        base.entries().forEach(entry -> entries.putIfAbsent(entry.name(), entry));
      }
    }
  }

  private void count(int more, int depth) {
    values += more;
    deepest = Math.max(deepest, depth);
    if (depth > Yaml.MAX_DEPTH) {
      throw error("nesting is over the limit of " + Yaml.MAX_DEPTH + " levels");
    }
    if (values > Yaml.MAX_VALUES) {
      throw error("the file is over the limit of " + Yaml.MAX_VALUES + " values");
    }
  }

  private YamlException notYaml(@Nullable String problem) {
    String cause = Spelling.printable(String.valueOf(problem));
    return error("not valid YAML: " + cause.substring(0, Math.min(200, cause.length())));
  }

  private YamlException error(String cause) {
    return new YamlException(source, line, cause);
  }
}
