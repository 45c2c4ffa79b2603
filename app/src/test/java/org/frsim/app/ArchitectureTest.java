package org.frsim.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.frsim");

  @ParameterizedTest
  @CsvSource({
    "core, core",
    "images, images",
    "net, net",
    "devices, devices|core",
    "debug, debug|core|images",
    "api, api|core|images|net|devices|debug"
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
  void theApiShowsNoInternalType() {
    List<JavaMember> members =
        ALL.stream()
            .filter(type -> isApi(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .toList();

    assertThat(members)
        .isNotEmpty()
        .allSatisfy(
            member ->
                assertThat(member.getAllInvolvedRawTypes())
                    .as(member.getFullName())
                    .allMatch(
                        type -> isApi(type) || !type.getPackageName().startsWith("org.frsim")));
  }

  private static boolean isApi(JavaClass type) {
    return type.getPackageName().matches("org\\.frsim\\.api(\\.(?!internal)\\w+)?");
  }
}
