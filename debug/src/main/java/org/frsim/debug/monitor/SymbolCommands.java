package org.frsim.debug.monitor;

import java.util.stream.Collectors;
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.images.ImageException;
import org.frsim.images.Symbol;
import org.frsim.images.SymbolFile;
import org.frsim.images.debuginfo.Type;

/** The commands that look up symbols and types. */
final class SymbolCommands {
  private final View view;

  SymbolCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "whatis",
        "VALUE|TYPE",
        "Show a type's name.",
        text -> view.say("type = " + view.inspector().typeOf(text, view.frame())));
    commands.add(
        "ptype",
        "VALUE|TYPE",
        "Show a type with its members.",
        text -> define(view.inspector().typeOf(text, view.frame())));
    info.add(
        "symbol",
        "ADDRESS",
        "The symbol at an address.",
        text -> view.say(view.inspector().describe(view.evaluate(text).asAddress())));
    info.add("address", "NAME", "The address of a symbol.", this::address);
    info.add(
        "functions", "[TEXT]", "The functions with that in their names.", text -> list(text, true));
    info.add("variables", "[TEXT]", "The same for global variables.", text -> list(text, false));
    info.add(
        "sources",
        "",
        "The source files.",
        ignored -> view.inspector().debugInfo().lines().files().forEach(view::say));
  }

  /** The commands that read host files, which only the user at the keyboard may do. */
  void addFileCommandsTo(CommandTable commands) {
    commands.add(
        "symbols",
        "FILE[@OFFSET]",
        "Add the names in an ELF, .abs or .mp1 file, or in nm's output.",
        this::addSymbols);
  }

  private void addSymbols(String argument) {
    if (argument.isEmpty()) {
      throw new DebugException("A file name is required.");
    }
    try {
      SymbolFile file = SymbolFile.read(argument);
      view.inspector().addSymbols(file);
      file.warnings().forEach(warning -> view.say("warning: " + warning));
      view.say("Read " + file.symbols().all().size() + " symbols from " + argument + ".");
    } catch (ImageException e) {
      throw new DebugException(String.valueOf(e.getMessage()));
    }
  }

  private void address(String name) {
    Symbol symbol =
        view.inspector()
            .symbols()
            .named(name)
            .orElseThrow(
                () -> new DebugException("No symbol \"" + name + "\" in current context."));
    view.say("Symbol \"" + name + "\" is at " + Hex.word(symbol.address()) + ".");
  }

  private void list(String part, boolean code) {
    for (Symbol symbol : view.inspector().symbols().all()) {
      if ((code ? symbol.isCode() : symbol.kind() == Symbol.Kind.OBJECT)
          && symbol.name().contains(part)) {
        view.say(Hex.word(symbol.address()) + "  " + symbol.name());
      }
    }
  }

  private void define(Type type) {
    Type plain = type.resolved();
    String stars = "";
    for (; plain.kind() == Type.Kind.POINTER; plain = plain.target().resolved()) {
      stars = stars.isEmpty() ? " *" : stars + "*";
    }
    String keyword =
        plain.cppKeyword().isEmpty() || plain.name().isEmpty() ? "" : plain.cppKeyword() + " ";
    String bases =
        plain.members().stream()
            .filter(Type.Member::isBaseClass)
            .map(base -> base.type().name())
            .collect(Collectors.joining(", "));
    String head =
        "type = "
            + keyword
            + plain.toString().replace(" {...}", "")
            + (bases.isEmpty() ? "" : " : " + bases)
            + " {";
    switch (plain.kind()) {
      case STRUCT, UNION -> {
        view.say(head);
        for (Type.Member member : plain.members()) {
          if (member.isBaseClass()) {
            continue;
          }
          view.say(
              "    "
                  + member.type().declare(member.name())
                  + (member.bitSize() > 0 ? " : " + member.bitSize() : "")
                  + ";");
        }
        view.say("}" + stars);
      }
      case ENUM ->
          view.say(
              plain.enumerators().stream()
                  .map(each -> each.name() + " = " + each.value())
                  .collect(Collectors.joining(", ", head, "}" + stars)));
      default -> view.say("type = " + type.resolved());
    }
  }
}
