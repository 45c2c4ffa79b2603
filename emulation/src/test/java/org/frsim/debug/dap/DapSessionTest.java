package org.frsim.debug.dap;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.bus.Window;
import org.frsim.debug.Rig;
import org.junit.jupiter.api.Test;

class DapSessionTest {
  private final Rig rig = new Rig(EngineKind.INTERPRETER);
  private final ByteArrayOutputStream sent = new ByteArrayOutputStream();
  private final DapSession session = new DapSession(rig.debugger(), sent);

  @Test
  void anUnknownRequestIsNotTakenForAMalformedOne() {
    assertThat(refusal("levitate", "")).contains("not supported");
    assertThat(refusal("variables", "variablesReference: x")).contains("malformed");
  }

  @Test
  void elementsAreIndexedAndMembersAreNamed() {
    String array = open("*0x9000@3");
    String device = open("port");

    assertThat(variables(array + ", filter: indexed")).hasSize(3);
    assertThat(variables(array + ", filter: named")).isEmpty();
    assertThat(variables(device + ", filter: indexed")).isEmpty();
    assertThat(variables(device + ", filter: named")).hasSize(2);
  }

  @Test
  void variablesInAResponseAndOpenAtATimeAreLimited() {
    String pointers = open("*(int **) 0x10000@10001");

    for (int page = 0; page < 9; page++) {
      assertThat(variables(pointers).size()).isEqualTo(10_000);
    }
    assertThat(refusal("variables", pointers)).contains("Too many variables");
  }

  @Test
  void memoryAndInstructionsInAResponseAreLimited() {
    rig.machine.bus().map(List.of(Window.ram(0, 2 << 20, rig.machine.bus().memories().get(0))));

    JsonObject memory = body("readMemory", "memoryReference: '0', count: " + (2 << 20));
    assertThat(Base64.getDecoder().decode(memory.get("data").getAsString())).hasSize(1 << 20);
    assertThat(refusal("disassemble", "memoryReference: '0', instructionCount: 10001"))
        .contains("At most 10000");
  }

  /** The argument that names the children of a value. */
  private String open(String expression) {
    JsonObject value = body("evaluate", "expression: '" + expression + "'");
    return "variablesReference: " + value.get("variablesReference");
  }

  private JsonArray variables(String arguments) {
    return body("variables", arguments).getAsJsonArray("variables");
  }

  private JsonObject body(String command, String arguments) {
    return ask(command, arguments).getAsJsonObject("body");
  }

  private String refusal(String command, String arguments) {
    return ask(command, arguments).get("message").getAsString();
  }

  private JsonObject ask(String command, String arguments) {
    String request = "{seq: 1, command: " + command + ", arguments: {" + arguments + "}}";
    sent.reset();
    session.handle(JsonParser.parseString(request).toString());
    String response = sent.toString(StandardCharsets.UTF_8);
    return JsonParser.parseString(response.substring(response.indexOf('{'))).getAsJsonObject();
  }
}
