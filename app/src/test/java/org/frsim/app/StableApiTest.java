package org.frsim.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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

  /**
   * With generic types, as a change to one breaks users' source just as a change to a class does.
   */
  private static String signature(JavaMember member) {
    String name = member.getOwner().getName() + "." + member.getName();
    String prefix = member.getModifiers().contains(JavaModifier.STATIC) ? "static " : "";
    Member reflected = member.reflect();
    if (reflected instanceof Field field) {
      return prefix + name + ": " + shortened(field.getGenericType());
    }
    Executable code = (Executable) reflected;
    return prefix
        + Arrays.stream(code.getTypeParameters())
            .map(variable -> "<" + variable + " extends " + shortened(variable.getBounds()) + "> ")
            .collect(Collectors.joining())
        + name
        + "("
        + shortened(code.getGenericParameterTypes())
        + ")"
        + (code instanceof Method method ? ": " + shortened(method.getGenericReturnType()) : "")
        + (code.getExceptionTypes().length > 0
            ? " throws " + shortened(code.getGenericExceptionTypes())
            : "");
  }

  private static String shortened(Type... types) {
    return Arrays.stream(types)
        .map(type -> type.getTypeName().replaceAll("\\b([a-z]+\\.)+", ""))
        .collect(Collectors.joining(", "));
  }
}
