package org.frsim.app;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.frsim.core.Machine;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.frsim");

  /**
   * Reads the table of modules in docs/architecture.md, whose last column lists what each may use.
   */
  @Test
  void eachModuleUsesOnlyWhatTheArchitectureSays() throws IOException {
    List<MatchResult> rows =
        Pattern.compile("(?m)^\\| `(\\w+)` \\|.*\\|([^|]*)\\|$")
            .matcher(Files.readString(Path.of("../docs/architecture.md")))
            .results()
            .toList();
    Set<String> described = new TreeSet<>();
    for (MatchResult row : rows) {
      String own = packagesOf(row.group(1));
      described.addAll(List.of(own.split("\\|")));
      String allowed =
          Pattern.compile("`(\\w+)`")
              .matcher(row.group(2))
              .results()
              .map(used -> "|" + packagesOf(used.group(1)))
              .collect(Collectors.joining("", own, ""));
      classes()
          .that()
          .haveNameMatching("org\\.frsim\\.(" + own + ")\\..*")
          .should()
          .onlyDependOnClassesThat()
          .haveNameMatching("(?!org\\.frsim\\.(?!(" + allowed + ")\\.)).*")
          .check(ALL);
    }
    assertThat(
            ALL.stream()
                .map(type -> type.getPackageName().split("\\.", -1)[2])
                .filter(name -> !name.equals("bench")))
        .allMatch(described::contains);
  }

  private static String packagesOf(String module) {
    return module.equals("api") ? "api|scenario" : module;
  }

  @Test
  void theProgramUsesNoInternalPackage() {
    noClasses()
        .that()
        .resideInAPackage("org.frsim.app..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.frsim..internal..")
        .check(ALL);
  }

  @Test
  void devicesAreOnlyModels() {
    noClasses()
        .that()
        .resideInAPackage("org.frsim.devices..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.nio.channels..", "java.net..", "org.snakeyaml..")
        .check(ALL);
  }

  @Test
  void onlyAnEmulationRunsAMachine() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.frsim.debug..",
            "org.frsim.emulation.*..",
            "org.frsim.api..",
            "org.frsim.scenario..",
            "org.frsim.app..")
        .should()
        .callMethod(Machine.class, "run", long.class, long.class)
        .check(ALL);
  }

  @Test
  void boardsShareNoMutableStaticField() {
    fields().that().areStatic().should().beFinal().check(ALL);
  }

  @Test
  void theProgramLeavesBuildingBoardsToTheEmulation() {
    noClasses()
        .that()
        .resideInAPackage("org.frsim.app..")
        .should()
        .callCodeUnitWhere(
            describe(
                "a board is made",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(".*\\.(Machine|ChipBoard|HostedBoard)\\.<init>\\(.*")))
        .check(ALL);
  }
}
