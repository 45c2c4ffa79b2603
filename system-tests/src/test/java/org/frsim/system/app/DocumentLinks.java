package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Follows the relative links of every Markdown page under a directory. */
final class DocumentLinks {
  private static final Pattern LINK =
      Pattern.compile("\\]\\((?!\\w+://)([^)#\\s]*)(?:#([^)\\s]*))?\\)");

  private DocumentLinks() {}

  /** Each link whose file or heading is missing, as {@code PAGE: LINK}. */
  static List<String> broken(Path root) throws IOException {
    List<Path> pages;
    try (Stream<Path> files = Files.walk(root)) {
      pages =
          files
              .filter(
                  file ->
                      root.relativize(file)
                          .toString()
                          .matches("(?!(.*/)?(target|node_modules)/).*\\.md"))
              .toList();
    }
    assertThat(pages).hasSizeGreaterThan(20);
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      Matcher link =
          LINK.matcher(Files.readString(page).replaceAll("(?ms)^```.*?^```|`[^`\n]*`", ""));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(root.relativize(page) + ": " + link.group());
        }
      }
    }
    return broken;
  }

  /** The names that GitHub gives to a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceFirst("#+ *", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }
}
