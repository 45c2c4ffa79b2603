package org.frsim.app.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Refuses a call that would write over one of its own inputs, or write one file twice. */
public final class FileClashes {
  private FileClashes() {}

  /** Throws if two of the files clash. It opens none of them. */
  public static void refuse(List<Option> options, List<String> operands) {
    Map<String, String> useOfFile = new LinkedHashMap<>();
    for (String operand : operands) {
      int at = operand.lastIndexOf('@');
      useOfFile.put(
          at <= 0 || new File(operand).exists() ? operand : operand.substring(0, at), "an input");
    }
    for (Option option : options) {
      if (option.namesInput && option.isSet() && new File(option.text()).exists()) {
        useOfFile.put(option.text(), option.name);
      }
    }
    for (Option option : options) {
      for (String value : valuesInEffect(option)) {
        String file = outputOf(option, value);
        if (!file.isEmpty()) {
          refuse(option, file, useOfFile);
          useOfFile.put(file, option.name);
        }
      }
    }
  }

  private static void refuse(Option output, String file, Map<String, String> useOfFile) {
    for (Map.Entry<String, String> use : useOfFile.entrySet()) {
      // A snapshot is read whole before the run, so saving over it only brings it up to date.
      boolean updates = output.name.equals("--save") && use.getValue().equals("--restore");
      if (!updates && isSame(new File(file), new File(use.getKey()))) {
        throw output.wrong(file + " is already used for " + use.getValue());
      }
    }
  }

  /** Empty if there is none, and for a stream or device, which several options can share. */
  private static String outputOf(Option option, String value) {
    String prefix = option.outputPrefix;
    int start = isNamed(option) ? Math.max(0, value.indexOf('=')) : 0;
    if (prefix == null || !value.startsWith(prefix, start)) {
      return "";
    }
    String name = value.substring(start + prefix.length());
    File file = new File(name);
    boolean stream =
        name.equals("-") || name.startsWith("/dev/std") || (file.exists() && !file.isFile());
    return stream ? "" : name;
  }

  /** Each value of a NAME=VALUE option counts, and only the last of any other. */
  private static List<String> valuesInEffect(Option option) {
    return isNamed(option) || !option.isSet() ? option.texts() : List.of(option.text());
  }

  private static boolean isNamed(Option option) {
    return option.outputPrefix != null && option.outputPrefix.startsWith("=");
  }

  private static boolean isSame(File a, File b) {
    try {
      return (a.exists() && b.exists())
          ? Files.isSameFile(a.toPath(), b.toPath())
          : a.getCanonicalFile().equals(b.getCanonicalFile());
    } catch (IOException unusable) {
      // The code that opens the file will report the problem.
      return false;
    }
  }
}
