package org.frsim.app;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.frsim");

  @ParameterizedTest
  @CsvSource({
    "support, support",
    "core, core|support",
    "images, images|support",
    "net, net|support",
    "devices, devices|core|support",
    "debug, debug|core|images|support",
    "emulation, emulation|core|images|net|devices|debug|support",
    "api, api|emulation|core|images|net|devices|debug|support",
    "scenario, scenario|api|emulation|core|images|net|devices|support"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    classes()
        .that()
        .resideInAPackage("org.frsim." + module + "..")
        .should()
        .onlyDependOnClassesThat()
        .haveNameMatching("(?!org\\.frsim\\.(?!(" + allowed + ")\\.)).*")
        .check(ALL);
  }

  @Test
  void boardsShareNoMutableStaticField() {
    fields().that().areStatic().should().beFinal().check(ALL);
  }

  @Test
  void theProgramLeavesBuildingBoardsToTheApi() {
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
