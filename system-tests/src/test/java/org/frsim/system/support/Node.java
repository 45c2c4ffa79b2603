package org.frsim.system.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Node.js, with the packages of the checkout's lock file. */
public final class Node {
  private Node() {}

  /** {@code node} with these arguments, in the root of the checkout. */
  public static Tool of(Object... arguments) {
    try {
      installPackages(Project.root());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Tool.of("node").with(arguments).in(Project.root());
  }

  /** Locked, as suites in other JVMs may be using or installing the packages. */
  private static synchronized void installPackages(Path root) throws IOException {
    Path wanted = root.resolve("package-lock.json");
    Path installed = root.resolve("node_modules/.package-lock.json");
    Path lock = root.resolve("system-tests/target/npm.lock");
    try (FileChannel channel =
        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      if (installed.toFile().lastModified() < Files.getLastModifiedTime(wanted).toMillis()) {
        Tool.of("npm", "ci", "--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline")
            .in(root)
            .run()
            .check();
      }
    }
  }
}
