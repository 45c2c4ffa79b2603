package org.frsim.system.images;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.system.fuzz.Fuzzer;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageFuzzTest {
  @Test
  void imagesAndTheirDebugInformation(@TempDir Path scratch) throws IOException {
    Path samples = Project.root().resolve("images/src/test/resources/org/frsim/images");
    List<byte[]> seeds = new ArrayList<>();
    for (String name : List.of("2.elf", "4.elf", "5.elf", "5.srec", "5.hex")) {
      seeds.add(Files.readAllBytes(samples.resolve("dwarf" + name)));
    }
    for (String name : List.of("classes.elf", "point.abs", "point.mp1")) {
      seeds.add(Files.readAllBytes(samples.resolve(name)));
    }
    seeds.add("000c0400 00000020 T _ZN3hal4Port4sendEi\n".getBytes(StandardCharsets.US_ASCII));
    Fuzzer.run(ImageTarget.class, 12_000, seeds, scratch);
  }
}
