package org.frsim.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What users may compile against, which docs/java-api.md promises never to break. */
class StableApiTest {
  private static final Set<String> PACKAGES =
      Set.of(
          "org.frsim.api", "org.frsim.api.junit", "org.frsim.api.net", "org.frsim.devices.plugin");

  /** The core's types that a plug-in device is handed. */
  private static final String FOR_PLUG_INS =
      "org\\.frsim\\.core\\.(\\w+\\.)?"
          + "(Registers|Register|Register\\$WriteHandler|Field|Reset|Event|Signal|Stateful|StateVisitor)";

  @Test
  void theApiHasNoOtherPackageOutsideInternal() {
    assertThat(ArchitectureTest.ALL.stream().map(JavaClass::getPackageName).distinct())
        .filteredOn(name -> name.startsWith("org.frsim.api") && !name.contains(".internal"))
        .isSubsetOf(PACKAGES);
  }

  @Test
  void itsPackagesShowNoOtherTypeOfFrsims() {
    assertThat(members())
        .filteredOn(member -> PACKAGES.contains(member.getOwner().getPackageName()))
        .isNotEmpty()
        .allMatch(StableApiTest::namesOnlyStableTypes);
  }

  @Test
  void everySignatureThatWasReleasedIsStillThere() throws IOException {
    List<String> present =
        members()
            .filter(StableApiTest::namesOnlyStableTypes)
            .map(StableApiTest::signature)
            .sorted()
            .toList();
    // The lines for what a release adds are taken from here.
    Files.write(Path.of("target/stable-api.txt"), present);
    assertThat(Files.readAllLines(Path.of("../docs/stable-api.txt")))
        .isNotEmpty()
        .filteredOn(line -> !present.contains(line))
        .isEmpty();
  }

  private static Stream<JavaMember> members() {
    return ArchitectureTest.ALL.stream()
        .filter(type -> isStable(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
        .flatMap(type -> type.getMembers().stream())
        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
        .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC));
  }

  private static boolean namesOnlyStableTypes(JavaMember member) {
    return member.getAllInvolvedRawTypes().stream()
        .allMatch(type -> isStable(type) || !type.getPackageName().startsWith("org.frsim"));
  }

  private static boolean isStable(JavaClass type) {
    return PACKAGES.contains(type.getPackageName()) || type.getName().matches(FOR_PLUG_INS);
  }

  private static String signature(JavaMember member) {
    String name = member.getOwner().getName() + "." + member.getName();
    if (member instanceof JavaCodeUnit code) {
      return code.getRawParameterTypes().stream()
              .map(JavaClass::getSimpleName)
              .collect(Collectors.joining(", ", name + "(", "): "))
          + code.getRawReturnType().getSimpleName();
    }
    return name;
  }
}
