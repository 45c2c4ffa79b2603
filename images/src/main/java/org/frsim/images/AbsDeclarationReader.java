package org.frsim.images;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.images.debuginfo.ReadBudget;
import org.frsim.images.debuginfo.Type;
import org.jspecify.annotations.Nullable;

/**
 * Reads the symbol and type records of one module of an {@code .abs} file. A declaration is a
 * symbol record with a base type, followed by the records that modify that type, the outermost
 * first.
 */
final class AbsDeclarationReader {
  static final int FUNCTION = 0;
  static final int VARIABLE = 1;
  static final int LABEL = 2;
  static final int TAG = 4;
  static final int MEMBER = 5;
  static final int PARAMETER = 7;
  static final int TYPEDEF = 8;

  private static final int MAX_MODIFIERS = 100;
  private static final int MAX_NESTING = 16;
  private static final int BASE_TYPE_FLAG = 0x80000000;
  private static final int BIT_FIELD = 2;
  private static final Type BYTE = Type.base("unsigned char", Type.Kind.UNSIGNED_CHAR, 1);

  /**
   * A symbol record with its modifiers applied.
   *
   * @param type null if any part of it is not understood
   * @param parameters those of a function
   */
  record Declaration(
      AbsRecord record, String name, @Nullable Type type, List<Declaration> parameters) {
    int kind() {
      return record.u8(0);
    }
  }

  /** A record that modifies a type. Only a parameter list has parameters. */
  private record Modifier(AbsRecord record, List<Declaration> parameters) {}

  private final List<AbsRecord> records;
  private final ReadBudget budget;
  private final Map<Integer, Type> types = new HashMap<>();
  private @Nullable AbsRecord strings;
  private int position;

  /** Makes all structures and unions first, since a pointer may refer to one that comes later. */
  AbsDeclarationReader(List<AbsRecord> records, ReadBudget budget) {
    this.records = records;
    this.budget = budget;
    Map<Integer, String> tags = new HashMap<>();
    for (AbsRecord record : records) {
      if (record.type() == AbsRecord.DEBUG_STRINGS) {
        strings = record;
      } else if (record.type() == AbsRecord.SYMBOL && record.u8(0) == TAG) {
        tags.put(record.i32(1), nameOf(record));
      }
    }
    for (AbsRecord record : records) {
      if (record.type() == AbsRecord.AGGREGATE
          && record.u8(0) == 0
          && (record.u8(9) == 1 || record.u8(9) == 2)) {
        Type.Kind kind = record.u8(9) == 1 ? Type.Kind.STRUCT : Type.Kind.UNION;
        types.put(
            record.i32(1),
            Type.base(tags.getOrDefault(record.i32(1), ""), kind, Math.max(0, record.i32(5))));
      }
    }
  }

  boolean hasNext() {
    return position < records.size();
  }

  AbsRecord next() {
    return records.get(position++);
  }

  /** Reads the records that modify a symbol, which must be the record that was read last. */
  Declaration readDeclaration(AbsRecord symbol) {
    return readDeclaration(symbol, 0);
  }

  /** Reads the members of the structure or union that the record read last has opened. */
  void readMembers(AbsRecord opening) {
    Type owner = opening.u8(0) == 0 ? types.get(opening.i32(1)) : null;
    while (owner != null && nextIs(AbsRecord.SYMBOL) && records.get(position).u8(0) == MEMBER) {
      Declaration member = readDeclaration(next());
      AbsRecord record = member.record;
      int offset = Math.max(0, record.i32(10));
      int size = Math.max(0, record.i32(14));
      if (record.u8(9) == 0) {
        // The size is always known, so a member of an unknown type can be shown as its bytes.
        Type type = member.type != null ? member.type : Type.arrayOf(BYTE, size);
        owner.addMember(new Type.Member(member.name, type, offset, 0, 0));
      } else if (record.u8(9) == BIT_FIELD && member.type != null && record.u8(18) < 8) {
        owner.addMember(
            new Type.Member(
                member.name, member.type, offset, record.u8(18), Math.min(size, Long.SIZE)));
      }
    }
  }

  void charge(AbsRecord record, int characters) {
    if (!budget.charge(characters)) {
      throw record.error(ReadBudget.EXCEEDED);
    }
  }

  private Declaration readDeclaration(AbsRecord symbol, int nesting) {
    List<Modifier> modifiers = new ArrayList<>();
    while (hasNext() && isModifier(records.get(position))) {
      AbsRecord record = next();
      if (modifiers.size() == MAX_MODIFIERS || nesting == MAX_NESTING) {
        throw record.error("a type is nested too deeply");
      }
      charge(record, 0);
      modifiers.add(
          new Modifier(
              record, record.type() == AbsRecord.PARAMETERS ? readParameters(nesting) : List.of()));
    }
    Type type = typeNumbered(symbol.i32(1));
    for (int i = modifiers.size() - 1; i >= 0; i--) {
      type = modify(type, modifiers.get(i));
    }
    return new Declaration(
        symbol,
        nameOf(symbol),
        type,
        modifiers.isEmpty() ? List.of() : modifiers.get(0).parameters);
  }

  /** An unknown record in the range of the type records may be a modifier, so it counts as one. */
  private static boolean isModifier(AbsRecord record) {
    return switch (record.type()) {
      case AbsRecord.PARAMETERS -> record.u8(0) == 0;
      case AbsRecord.BASE_TYPE, AbsRecord.AGGREGATE -> false;
      default -> record.type() >> 4 == 0xc;
    };
  }

  private List<Declaration> readParameters(int nesting) {
    List<Declaration> parameters = new ArrayList<>();
    while (nextIs(AbsRecord.SYMBOL)) {
      parameters.add(readDeclaration(next(), nesting + 1));
    }
    if (nextIs(AbsRecord.PARAMETERS) && records.get(position).u8(0) == 1) {
      position++;
    }
    return parameters;
  }

  private static @Nullable Type modify(@Nullable Type type, Modifier modifier) {
    AbsRecord record = modifier.record;
    if (record.type() == AbsRecord.POINTER) {
      return Type.pointerTo(type == null ? Type.VOID : type);
    } else if (type == null) {
      return null;
    }
    return switch (record.type()) {
      case AbsRecord.ARRAY -> array(type, record);
      case AbsRecord.QUALIFIER -> qualified(type, record.u8(0));
      case AbsRecord.PARAMETERS -> function(type, modifier);
      default -> null;
    };
  }

  /** Only records with one dimension have been seen; the field at 5 is taken to count them. */
  private static @Nullable Type array(Type element, AbsRecord record) {
    return record.i32(5) == 1 && record.i32(1) == element.size()
        ? Type.arrayOf(element, Math.max(-1, record.i32(9) + 1))
        : null;
  }

  private static Type qualified(Type type, int qualifier) {
    return switch (qualifier) {
      case 1 -> Type.qualified("const", type);
      case 2 -> Type.qualified("volatile", type);
      case 5 -> Type.qualified("__io", type);
      default -> type;
    };
  }

  private static @Nullable Type function(Type result, Modifier list) {
    Type function = Type.function(result, 0);
    for (Declaration parameter : list.parameters) {
      if (parameter.type == null) {
        return Type.function(result, 0);
      }
      function.addMember(new Type.Member(parameter.name, parameter.type, 0, 0, 0));
    }
    if (list.record.u8(5) == 1) {
      function.addMember(new Type.Member("", Type.VOID, 0, 0, 0));
    }
    return function;
  }

  private @Nullable Type typeNumbered(int number) {
    return switch (number ^ BASE_TYPE_FLAG) {
      case 0x01 -> Type.base("signed char", Type.Kind.SIGNED_CHAR, 1);
      case 0x02 -> BYTE;
      case 0x03 -> Type.base("short", Type.Kind.SIGNED, 2);
      case 0x04 -> Type.base("unsigned short", Type.Kind.UNSIGNED, 2);
      case 0x05 -> Type.base("int", Type.Kind.SIGNED, 4);
      case 0x06 -> Type.base("unsigned int", Type.Kind.UNSIGNED, 4);
      case 0x07 -> Type.base("long", Type.Kind.SIGNED, 4);
      case 0x08 -> Type.base("unsigned long", Type.Kind.UNSIGNED, 4);
      case 0x0b -> Type.base("float", Type.Kind.FLOAT, 4);
      case 0x0c -> Type.base("double", Type.Kind.FLOAT, 8);
      case 0x0d -> Type.base("long double", Type.Kind.FLOAT, 8);
      // The file does not say whether a plain char is signed; taking it as unsigned is our choice.
      case 0x0e -> Type.base("char", Type.Kind.UNSIGNED_CHAR, 1);
      case 0x0f -> Type.VOID;
      case 0x10 -> Type.base("long long", Type.Kind.SIGNED, 8);
      case 0x11 -> Type.base("unsigned long long", Type.Kind.UNSIGNED, 8);
      default -> types.get(number);
    };
  }

  private boolean nextIs(int type) {
    return hasNext() && records.get(position).type() == type;
  }

  private String nameOf(AbsRecord symbol) {
    if (strings == null) {
      throw symbol.error("its module has no table of names");
    }
    String name = strings.string(symbol.i32(5));
    charge(symbol, name.length());
    return name;
  }
}
