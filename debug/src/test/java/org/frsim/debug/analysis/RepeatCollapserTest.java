package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RepeatCollapserTest {
  private static final Pattern COUNT =
      Pattern.compile("... the last (\\d*) ?lines? repeated (\\d+) more times");

  @Property(tries = 200, seed = "15")
  void expandingTheCountsGivesBackEveryLine(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>();
    for (int loop = 0; loop < 20; loop++) {
      List<String> body =
          random.ints(1 + random.nextInt(6), 0, 8).mapToObj(String::valueOf).toList();
      Collections.nCopies(1 + random.nextInt(15), body).forEach(lines::addAll);
    }
    lines.addAll(Collections.nCopies(1000, "9"));

    List<String> written = new ArrayList<>();
    RepeatCollapser collapser = new RepeatCollapser(written::add, "");
    lines.forEach(line -> collapser.add(Long.parseLong(line), line));
    collapser.flush();

    List<String> expanded = new ArrayList<>();
    for (String line : written) {
      Matcher count = COUNT.matcher(line);
      if (count.matches()) {
        int period = count.group(1).isEmpty() ? 1 : Integer.parseInt(count.group(1));
        for (int i = 0; i < period * Integer.parseInt(count.group(2)); i++) {
          expanded.add(expanded.get(expanded.size() - period));
        }
      } else {
        expanded.add(line);
      }
    }
    assertThat(expanded).isEqualTo(lines);
    assertThat(written).hasSizeLessThan(lines.size() - 990);
  }
}
