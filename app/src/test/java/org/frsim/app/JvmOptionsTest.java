package org.frsim.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.frsim.core.jit.codegen.RegionCompiler;
import org.junit.jupiter.api.Test;

/** HotSpot silently ignores a compile command whose method has been renamed. */
class JvmOptionsTest {
  @Test
  void everyCompileCommandNamesARealMethod() throws IOException {
    List<String> methods = new ArrayList<>();
    methods.add(RegionCompiler.CLASS_PREFIX + "1000::run");
    for (JavaClass type : ArchitectureTest.ALL) {
      for (JavaMethod method : type.getMethods()) {
        methods.add(type.getName() + "::" + method.getName());
      }
    }
    List<String> patterns =
        Files.readAllLines(Path.of("jvm.options")).stream()
            .filter(line -> line.startsWith("-XX:CompileCommand=") && line.contains("::"))
            .map(line -> line.split(",", -1)[1])
            .toList();
    assertThat(patterns)
        .isNotEmpty()
        .allMatch(pattern -> methods.stream().anyMatch(toRegex(pattern).asMatchPredicate()));
  }

  private static Pattern toRegex(String wildcards) {
    return Pattern.compile(Pattern.quote(wildcards).replace("*", "\\E.*\\Q"));
  }
}
