package org.frsim.scenario;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.api.ExpectationError;
import org.frsim.api.net.HttpResponse;
import org.frsim.emulation.yaml.Node;
import org.frsim.net.Ethernet;
import org.frsim.support.Quantities;
import org.frsim.support.Text;

/** The steps for the network, and for single frames. */
final class NetworkSteps {
  static final Set<String> NEED_GATEWAY = Set.of("ping", "http");

  static final List<StepKind> KINDS =
      List.of(
          StepKind.of("ping", NetworkSteps::ping, "answer"),
          StepKind.of("http", NetworkSteps::http, "method", "body", "status", "contains"),
          StepKind.of("send-frame", NetworkSteps::sendFrame),
          StepKind.of("expect-frame", NetworkSteps::expectFrame),
          StepKind.of("cable", NetworkSteps::cable));

  private NetworkSteps() {}

  private static Consumer<Stage> ping(Node value, Node step) {
    String address = value.text();
    boolean wanted = step.find("answer").map(Node::bool).orElse(true);
    return stage -> {
      if (stage.gateway().ping(address, stage.timeout()) != wanted) {
        String none = "no answer in " + Quantities.format(stage.timeout().toNanos());
        throw wanted
            ? new ExpectationError("an answer from " + address, none)
            : new ExpectationError(none, "an answer");
      }
    };
  }

  private static Consumer<Stage> http(Node value, Node step) {
    String url = value.text();
    byte[] body = step.find("body").map(Node::text).orElse("").getBytes(StandardCharsets.UTF_8);
    String method = step.find("method").map(Node::text).orElse("GET").toUpperCase(Locale.ROOT);
    long status = step.find("status").map(node -> node.number(100, 599)).orElse(200L);
    String part = step.find("contains").map(Node::text).orElse("");
    return stage -> {
      HttpResponse response = stage.gateway().request(method, url, body, stage.timeout());
      if (response.status() != status || !response.text().contains(part)) {
        throw new ExpectationError(
            "status " + status + (part.isEmpty() ? "" : " with " + Text.quoted(part)),
            "status " + response.status() + " with " + Text.quoted(response.text()));
      }
    };
  }

  private static Consumer<Stage> sendFrame(Node value, Node step) {
    byte[] bytes = Values.bytes(value);
    return stage -> stage.board().ethernet().send(Ethernet.padded(bytes));
  }

  private static Consumer<Stage> expectFrame(Node value, Node step) {
    String digits = Values.hexDigits(value, true);
    return stage -> stage.board().ethernet().expect(frame -> Values.startsWith(frame, digits));
  }

  private static Consumer<Stage> cable(Node value, Node step) {
    boolean pluggedIn = Values.is(value, "in", "out");
    return stage -> stage.board().ethernet().setCable(pluggedIn);
  }
}
