package org.frsim.system.ethernet;

import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;

/** Builds the kit firmware under {@code src/test/firmware}, into the module's target directory. */
public final class TestFirmware {
  private static final Path SOURCES = Project.root().resolve("system-tests/src/test/firmware");
  private static final Path OUTPUT = Project.root().resolve("system-tests/target/firmware");

  private TestFirmware() {}

  /** Keeps timers, DMA, UART0 and the MAC busy for ever; see its {@code main.c}. */
  public static Path busy() {
    return build("busy");
  }

  static Path lwip() {
    Path download = OUTPUT.resolve("lwip-source");
    Tool.of(SOURCES.resolve("lwip/fetch"), download).run().check();
    return build("lwip", "LWIP=" + download.resolve("lwip"));
  }

  private static Path build(String name, Object... variables) {
    Path build = OUTPUT.resolve(name);
    Path image = build.resolve(name + ".elf");
    Tool.of("make", "-j2", "-C", SOURCES.resolve(name), "BUILD=" + build, "IMAGE=" + image)
        .with(variables)
        .run()
        .check();
    return image;
  }
}
