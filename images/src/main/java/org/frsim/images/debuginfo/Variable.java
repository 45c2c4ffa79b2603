package org.frsim.images.debuginfo;

/** A global variable, a local variable or a parameter. */
public final class Variable {
  /** Works out where a variable is stored in a given frame. */
  public interface Locator {
    Location locate(Frame frame);
  }

  private final String name;
  private final Type type;
  private final String file;
  private final boolean parameter;
  private final CompilationUnit unit;
  private final Locator locator;

  public Variable(
      String name,
      Type type,
      String file,
      boolean parameter,
      CompilationUnit unit,
      Locator locator) {
    this.name = name;
    this.type = type;
    this.file = file;
    this.parameter = parameter;
    this.unit = unit;
    this.locator = locator;
  }

  /** In C++, a global's name includes its namespaces and classes. */
  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  /** The file that declares it. */
  public String file() {
    return file;
  }

  public boolean isParameter() {
    return parameter;
  }

  public Location locate(Frame frame) {
    return locator.locate(frame);
  }

  CompilationUnit unit() {
    return unit;
  }
}
