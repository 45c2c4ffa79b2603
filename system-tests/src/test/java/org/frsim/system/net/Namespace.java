package org.frsim.system.net;

import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;

/** A network namespace of the test's own, where every port is free and nothing leads outside. */
final class Namespace implements AutoCloseable {
  private final Running holder;

  Namespace() {
    // A build could fetch nothing from in here.
    Project.frsim("--version").run().check();
    holder =
        Tool.of(
                "unshare",
                "--map-root-user",
                "--net",
                "sh",
                "-ec",
                "ip link set lo up; echo ready; exec cat")
            .start();
    holder.awaitOut("ready");
  }

  Tool tool(Object... command) {
    return Tool.of(
            "nsenter",
            "--target",
            holder.process().pid(),
            "--user",
            "--preserve-credentials",
            "--net")
        .with(command);
  }

  Tool frsim(Object... arguments) {
    return tool(Project.root().resolve("frsim")).with(arguments);
  }

  void shell(String script) {
    tool("sh", "-ec", script).run().check();
  }

  String curl(String url) {
    return tool("curl", "-sSf", "--noproxy", "*", url).run().check().out();
  }

  @Override
  public void close() {
    holder.close();
  }
}
