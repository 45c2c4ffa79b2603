package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.debug.analysis.CallTree.Function;
import org.junit.jupiter.api.Test;

class CallTreeTest {
  @Test
  void pastItsLimitANewStackCountsTowardItsCaller() {
    CallTree tree = new CallTree();
    Function main = new Function("main", "", 0);
    CallTree.Node first = tree.nodeFor(List.of(main, new Function("f", "", 0)));
    for (int line = 1; line < 200_000; line++) {
      tree.nodeFor(List.of(main, new Function("f", "", line)));
    }

    assertThat(tree.nodeFor(List.of(main, new Function("late", "", 0))))
        .isSameAs(tree.nodeFor(List.of(main)))
        .isNotSameAs(first);
    assertThat(tree.nodeFor(List.of(main, new Function("f", "", 0)))).isSameAs(first);
  }
}
