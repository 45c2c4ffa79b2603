package org.frsim.emulation.yaml;

/** A file that cannot be read or makes no sense. The message names file, line and cause. */
public final class YamlException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  YamlException(String source, int line, String cause) {
    super(source + (line > 0 ? ":" + line : "") + ": " + cause);
  }
}
