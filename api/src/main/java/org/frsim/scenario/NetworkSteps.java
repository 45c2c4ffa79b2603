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

  static final List<StepType> KINDS =
      List.of(
          StepType.of("ping", NetworkSteps::ping, "answer"),
          StepType.of("http", NetworkSteps::http, "method", "body", "status", "contains"),
          StepType.of("send-frame", NetworkSteps::sendFrame),
          StepType.of("expect-frame", NetworkSteps::expectFrame),
          StepType.of("cable", NetworkSteps::cable));

  private NetworkSteps() {}

  private static Consumer<StepContext> ping(Node value, Node step) {
    String address = value.text();
    boolean wanted = step.find("answer").map(Node::bool).orElse(true);
    return context -> {
      if (context.gateway().ping(address, context.timeout()) != wanted) {
        String none = "no answer in " + Quantities.format(context.timeout().toNanos());
        throw wanted
            ? new ExpectationError("an answer from " + address, none)
            : new ExpectationError(none, "an answer");
      }
    };
  }

  private static Consumer<StepContext> http(Node value, Node step) {
    String url = value.text();
    byte[] body = step.find("body").map(Node::text).orElse("").getBytes(StandardCharsets.UTF_8);
    String method = step.find("method").map(Node::text).orElse("GET").toUpperCase(Locale.ROOT);
    long status = step.find("status").map(node -> node.number(100, 599)).orElse(200L);
    String part = step.find("contains").map(Node::text).orElse("");
    return context -> {
      HttpResponse response = context.gateway().request(method, url, body, context.timeout());
      if (response.status() != status || !response.text().contains(part)) {
        throw new ExpectationError(
            "status " + status + (part.isEmpty() ? "" : " with " + Text.quoted(part)),
            "status " + response.status() + " with " + Text.quoted(response.text()));
      }
    };
  }

  private static Consumer<StepContext> sendFrame(Node value, Node step) {
    byte[] bytes = StepValues.bytes(value);
    return context -> context.board().ethernet().send(Ethernet.padded(bytes));
  }

  private static Consumer<StepContext> expectFrame(Node value, Node step) {
    String digits = StepValues.hexDigits(value, true);
    return context ->
        context.board().ethernet().expect(frame -> StepValues.startsWith(frame, digits));
  }

  private static Consumer<StepContext> cable(Node value, Node step) {
    boolean pluggedIn = StepValues.is(value, "in", "out");
    return context -> context.board().ethernet().setCable(pluggedIn);
  }
}
