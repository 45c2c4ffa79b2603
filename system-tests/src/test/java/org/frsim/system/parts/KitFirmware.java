package org.frsim.system.parts;

import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;

/** Builds a directory of C files with the firmware kit. */
final class KitFirmware {
  private KitFirmware() {}

  /** The sources' path starts at the root of the checkout. */
  static Path build(String sources, Path scratch, String defines) {
    Path image = scratch.resolve("image.elf");
    Path kit = Project.root().resolve("firmware/kit");
    Tool.of("make", "-s", "-j2", "-C", Project.root().resolve(sources), "-f", kit.resolve("kit.mk"))
        .with("KIT=" + kit, "BUILD=" + scratch, "IMAGE=" + image, "CPPFLAGS=" + defines)
        .run()
        .check();
    return image;
  }
}
