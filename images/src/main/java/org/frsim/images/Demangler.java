package org.frsim.images;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.frsim.images.debuginfo.NameText;

/**
 * Demangles C++ names of the Itanium ABI, which GCC has used since version 3, and writes them as
 * {@code c++filt} does. Expressions in template arguments are not read; such a name stays mangled.
 */
final class Demangler {
  private static final int MAX_DEPTH = 64;
  private static final Map<String, String> BUILT_IN_TYPES =
      table(
          "v void,w wchar_t,b bool,c char,a signed char,h unsigned char,s short,t unsigned short,i int,"
              + "j unsigned int,l long,m unsigned long,x long long,y unsigned long long,n __int128,"
              + "o unsigned __int128,f float,d double,e long double,g __float128,z ...,Di char32_t,"
              + "Ds char16_t,Du char8_t,Dn decltype(nullptr),Da auto");
  private static final Map<String, String> OPERATORS =
      table(
          "nw  new,na  new[],dl  delete,da  delete[],ps +,ng -,ad &,de *,co ~,pl +,mi -,ml *,dv /,rm %,"
              + "an &,or |,eo ^,aS =,pL +=,mI -=,mL *=,dV /=,rM %=,aN &=,oR |=,eO ^=,ls <<,rs >>,lS <<=,"
              + "rS >>=,eq ==,ne !=,lt <,gt >,le <=,ge >=,ss <=>,nt !,aa &&,oo ||,pp ++,mm --,pm ->*,"
              + "pt ->,cl (),ix []");
  private static final Map<String, String> TABLES_OF_TYPES =
      table("TV vtable,TT VTT,TI typeinfo,TS typeinfo name");
  private static final Map<String, String> LITERAL_SUFFIXES = table("i ,j u,l l,m ul,x ll,y ull");
  private static final String CHAR_TRAITS = "<char, std::char_traits<char>";

  /**
   * A type as the text before and after the place of a declared name, as in "int (*" and ")[4]".
   */
  private record Declarator(String before, String after) {
    Declarator(String name) {
      this(name, "");
    }

    /** Makes a pointer or a reference, with the brackets that an array or a function needs. */
    Declarator indirect(String operator) {
      if (after.isEmpty() || after.startsWith(")")) {
        // A reference to a reference collapses.
        boolean collapses = operator.startsWith("&") && before.endsWith("&");
        return collapses
            ? new Declarator(operator.equals("&") ? before.replaceFirst("&&$", "&") : before, after)
            : new Declarator(before + (operator.length() > 2 ? " " : "") + operator, after);
      }
      return new Declarator(before + (before.endsWith(" ") ? "(" : " (") + operator, ")" + after);
    }

    String text() {
      return before + after;
    }
  }

  /** The name is damaged, too large, or uses something that is not read. */
  private static final class UnsupportedNameException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnsupportedNameException() {
      super(null, null, false, false);
    }
  }

  private final String in;
  private final List<Declarator> substitutions = new ArrayList<>();
  private List<Declarator> templateArguments = List.of();
  private int position = 2;
  private int depth;

  /** The qualifiers of the member function whose name was read last, such as " const". */
  private String methodQualifiers = "";

  /** Whether the name read last is a template function's, whose result type is mangled too. */
  private boolean hasResultType;

  private boolean isConstructorOrConversion;
  private String lastIdentifier = "";

  private Demangler(String mangled) {
    in = mangled;
  }

  /** The readable form of a name that starts with "_Z", or the name itself if it cannot be read. */
  static String demangle(String mangled) {
    try {
      Demangler reader = new Demangler(mangled);
      String name = reader.encoding(true);
      String clones = mangled.substring(reader.position);
      return clones.isEmpty() || clones.startsWith(".")
          ? name + clones.replaceAll("\\.[a-z_]+(\\.\\d+){0,8}", " [clone $0]")
          : mangled;
    } catch (UnsupportedNameException e) {
      return mangled;
    }
  }

  private String encoding(boolean showResult) {
    enter();
    String text = peek() == 'T' || peek() == 'G' ? specialName() : functionOrVariable(showResult);
    depth--;
    return bounded(text);
  }

  private String functionOrVariable(boolean showResult) {
    String name = name(true);
    String qualifiers = methodQualifiers;
    if (atEndOfList()) {
      return name;
    }
    String result = hasResultType ? type().text() + " " : "";
    return (showResult ? result : "") + name + parameters() + qualifiers;
  }

  private String specialName() {
    String code = take(2);
    if (TABLES_OF_TYPES.containsKey(code)) {
      return TABLES_OF_TYPES.get(code) + " for " + type().text();
    } else if (code.equals("GV")) {
      return "guard variable for " + name(true);
    }
    require(code.equals("Th") || code.equals("Tv"));
    for (int offsets = code.equals("Th") ? 1 : 2; offsets > 0; offsets--) {
      accept("n");
      number();
      require(accept("_"));
    }
    return (code.equals("Th") ? "non-virtual" : "virtual") + " thunk to " + encoding(true);
  }

  /** Reads a name. That of the symbol itself sets the template arguments that types refer to. */
  private String name(boolean ofSymbol) {
    if (accept("Z")) {
      return localName(ofSymbol);
    }
    boolean nested = accept("N");
    String qualifiers =
        nested ? qualifiers() + (accept("R") ? " &" : accept("O") ? " &&" : "") : "";
    String name = "";
    boolean template = false;
    boolean special = false;
    for (boolean more = true; more; ) {
      boolean known = name.isEmpty() && peek() == 'S';
      template = peek() == 'I';
      if (known && accept("St")) {
        name = "std";
        continue;
      } else if (known) {
        name = substitution().text();
      } else if (name.isEmpty() && peek() == 'T') {
        name = templateParameter().text();
      } else if (template) {
        name = withTemplateArguments(name, ofSymbol);
      } else {
        name = bounded((name.isEmpty() ? "" : name + "::") + unqualifiedName());
        special = isConstructorOrConversion;
      }
      more = nested ? !accept("E") : !template && peek() == 'I';
      if (more && !known) {
        substitutions.add(new Declarator(name));
      }
    }
    methodQualifiers = qualifiers;
    hasResultType = template && !special;
    return name;
  }

  private String localName(boolean ofSymbol) {
    String function = encoding(false);
    require(accept("E"));
    enter();
    String name = accept("s") ? "string literal" : name(ofSymbol);
    depth--;
    if (accept("__")) {
      number();
      accept("_");
    } else if (accept("_")) {
      take(1);
    }
    return function + "::" + name;
  }

  private String unqualifiedName() {
    accept("L");
    boolean special = true;
    String name;
    if (peek() == 'C' || peek() == 'D') {
      require(!lastIdentifier.isEmpty());
      name = (take(2).startsWith("D") ? "~" : "") + lastIdentifier;
    } else if (accept("cv")) {
      name = "operator " + type().text();
    } else {
      special = false;
      name = Character.isDigit(peek()) ? identifier() : peek() == 'U' ? unnamedType() : operator();
    }
    String untagged = lastIdentifier;
    while (accept("B")) {
      name = bounded(name + "[abi:" + identifier() + "]");
    }
    lastIdentifier = untagged;
    isConstructorOrConversion = special;
    return name;
  }

  private String identifier() {
    lastIdentifier = take(number());
    return lastIdentifier.startsWith("_GLOBAL__N") ? "(anonymous namespace)" : lastIdentifier;
  }

  private String operator() {
    String code = take(2);
    require(OPERATORS.containsKey(code) || code.equals("cm"));
    return "operator" + OPERATORS.getOrDefault(code, ",");
  }

  private String unnamedType() {
    String kind = "unnamed type";
    if (!accept("Ut")) {
      require(accept("Ul"));
      kind = "lambda" + parameters();
      require(accept("E"));
    }
    return "{" + kind + "#" + (index(10) + 1) + "}";
  }

  private String withTemplateArguments(String name, boolean ofSymbol) {
    require(accept("I"));
    String identifier = lastIdentifier;
    List<Declarator> arguments = templateArgumentsUpToEnd();
    lastIdentifier = identifier;
    if (ofSymbol) {
      templateArguments = arguments;
    }
    String list = join(arguments);
    return bounded(
        name + (name.endsWith("<") ? " <" : "<") + list + (list.endsWith(">") ? " >" : ">"));
  }

  private List<Declarator> templateArgumentsUpToEnd() {
    enter();
    List<Declarator> arguments = new ArrayList<>();
    while (!accept("E")) {
      arguments.add(
          accept("J")
              ? new Declarator(join(templateArgumentsUpToEnd()))
              : accept("L") ? new Declarator(literal()) : type());
    }
    depth--;
    return arguments;
  }

  private String literal() {
    String code = String.valueOf(peek());
    String type = type().text();
    int end = in.indexOf('E', position);
    String value = take(end - position).replace('n', '-');
    position++;
    if (code.equals("b")) {
      return value.equals("0") ? "false" : "true";
    }
    return LITERAL_SUFFIXES.containsKey(code)
        ? value + LITERAL_SUFFIXES.get(code)
        : "(" + type + ")" + value;
  }

  private String parameters() {
    List<Declarator> types = new ArrayList<>();
    while (!atEndOfList()) {
      types.add(type());
    }
    String list = join(types);
    return list.equals("void") ? "()" : "(" + list + ")";
  }

  private Declarator type() {
    int length = peek() == 'D' ? 2 : 1;
    String builtIn = BUILT_IN_TYPES.get(take(length));
    if (builtIn != null) {
      return new Declarator(builtIn);
    }
    position -= length;
    enter();
    boolean known = peek() == 'S' && !in.startsWith("St", position);
    boolean mayBeTemplate = known || peek() == 'T';
    Declarator type = known ? substitution() : newType();
    if (!known) {
      substitutions.add(type);
    }
    if (mayBeTemplate && peek() == 'I') {
      type = new Declarator(withTemplateArguments(type.text(), false));
      substitutions.add(type);
    }
    bounded(type.text());
    depth--;
    return type;
  }

  private Declarator newType() {
    String qualifiers = qualifiers();
    if (accept("F")) {
      return new Declarator(type().text() + " ", functionParameters() + qualifiers);
    } else if (!qualifiers.isEmpty()) {
      Declarator plain = type();
      return plain.before.endsWith(qualifiers)
          ? plain
          : new Declarator(plain.before + qualifiers, plain.after);
    } else if (peek() == 'P' || peek() == 'R' || peek() == 'O') {
      String operator = take(1).replace("P", "*").replace("R", "&").replace("O", "&&");
      return type().indirect(operator);
    } else if (accept("C")) {
      return new Declarator(type().text() + " _Complex");
    } else if (accept("A")) {
      String bound = peek() == '_' ? "" : String.valueOf(number());
      require(accept("_"));
      Declarator element = type();
      return new Declarator(element.before, " [" + bound + "]" + element.after.stripLeading());
    } else if (accept("M")) {
      String owner = type().text();
      return type().indirect(owner + "::*");
    } else if (peek() == 'T') {
      return templateParameter();
    }
    require(Character.isDigit(peek()) || "NSZ".indexOf(peek()) >= 0);
    return new Declarator(name(false));
  }

  private String functionParameters() {
    String parameters = parameters();
    require(accept("E"));
    return parameters;
  }

  private String qualifiers() {
    String restrict = accept("r") ? " restrict" : "";
    String isVolatile = accept("V") ? " volatile" : "";
    return (accept("K") ? " const" : "") + isVolatile + restrict;
  }

  private Declarator templateParameter() {
    position++;
    int index = index(10);
    require(index < templateArguments.size());
    return templateArguments.get(index);
  }

  /** Reads a reference to an earlier part of the name, or an abbreviation for a standard class. */
  private Declarator substitution() {
    position++;
    if (!Character.isLowerCase(peek())) {
      int index = index(36);
      require(index < substitutions.size());
      return substitutions.get(index);
    }
    String name =
        switch (take(1)) {
          case "a" -> "allocator";
          case "b" -> "basic_string";
          case "s" -> "basic_string" + CHAR_TRAITS + ", std::allocator<char> >";
          case "i" -> "basic_istream" + CHAR_TRAITS + " >";
          case "o" -> "basic_ostream" + CHAR_TRAITS + " >";
          case "d" -> "basic_iostream" + CHAR_TRAITS + " >";
          default -> throw new UnsupportedNameException();
        };
    lastIdentifier = name.replaceFirst("<.*", "");
    return new Declarator("std::" + name);
  }

  /** Reads a position in a list: "_" is 0, "0_" is 1, and so on. */
  private int index(int radix) {
    int index = 0;
    boolean first = peek() == '_';
    while (!accept("_")) {
      int digit = Character.digit(take(1).charAt(0), radix);
      require(digit >= 0 && index < NameText.MAX_BYTES);
      index = index * radix + digit;
    }
    return first ? 0 : index + 1;
  }

  private int number() {
    int start = position;
    while (peek() >= '0' && peek() <= '9') {
      position++;
    }
    require(position > start && position - start < 9);
    return Integer.parseInt(in, start, position, 10);
  }

  private boolean atEndOfList() {
    return position == in.length() || peek() == 'E' || peek() == '.';
  }

  private char peek() {
    return position < in.length() ? in.charAt(position) : 0;
  }

  private boolean accept(String text) {
    boolean found = in.startsWith(text, position);
    position += found ? text.length() : 0;
    return found;
  }

  private String take(int length) {
    require(length > 0 && length <= in.length() - position);
    position += length;
    return in.substring(position - length, position);
  }

  private void enter() {
    require(++depth <= MAX_DEPTH);
  }

  private static String join(List<Declarator> types) {
    StringJoiner list = new StringJoiner(", ");
    for (Declarator type : types) {
      if (!type.text().isEmpty()) {
        require(list.add(type.text()).length() <= NameText.MAX_BYTES);
      }
    }
    return list.toString();
  }

  /** References to earlier parts let a short name expand exponentially. */
  private static String bounded(String text) {
    require(text.length() <= NameText.MAX_BYTES);
    return text;
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new UnsupportedNameException();
    }
  }

  /** Reads entries that are separated by commas, each a code, a space and its text. */
  private static Map<String, String> table(String entries) {
    return Arrays.stream(entries.split(",", -1))
        .map(entry -> entry.split(" ", 2))
        .collect(Collectors.toUnmodifiableMap(entry -> entry[0], entry -> entry[1]));
  }
}
