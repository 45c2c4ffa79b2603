package org.frsim.system.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.debug.dap.DapSession;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Limits that a program from the real compiler can pass. */
class ProgramLimitsTest {
  @TempDir Path directory;

  @Test
  void nestingOfDwarfEntries() {
    int depth = limit("Nesting of DWARF entries") + 10;
    String source =
        "int main(void) {"
            + "{ volatile int x = 1;".repeat(depth)
            + "}".repeat(depth)
            + "return 7; }";
    assertThat(debug(source, "break main\ncontinue\ninfo locals\ncontinue\n"))
        .contains("nested more than");
  }

  @Test
  void nestingOfDwarfTypes() {
    String stars = "*".repeat(limit("Nesting of DWARF types") + 10);
    String source = "int " + stars + "deep; int main(void) { return 7; }";
    assertThat(debug(source, "break main\ncontinue\nprint deep\ncontinue\n"))
        .contains("nested too deeply");
  }

  /** Debug information is read only when it is needed, which may be late in a session. */
  @Test
  void anEditorIsToldOnceOfDamageAfterTheRequestThatFoundIt() {
    String stars = "*".repeat(limit("Nesting of DWARF types") + 10);
    Path elf = Project.compile(directory, "deep", "int " + stars + "deep; int main(void) {}", "-g");
    String evaluate =
        "{\"seq\":1,\"command\":\"evaluate\",\"arguments\":{\"expression\":\"deep\"}}";
    ByteArrayOutputStream sent = new ByteArrayOutputStream();

    try (Board board = Board.builder().image(elf).build();
        DapSession editor = new DapSession(SimulatedBoard.emulationOf(board).debugger(), sent)) {
      editor.handle("{\"seq\":1,\"command\":\"attach\"}");
      assertThat(sent.toString(UTF_8)).doesNotContain("nested");
      editor.handle(evaluate);
      assertThat(sent.toString(UTF_8)).containsPattern("\"console\".*nested too deeply");
      editor.handle(evaluate);
      assertThat(sent.toString(UTF_8)).containsOnlyOnce("\"console\"");
    }
  }

  @Test
  void framesInAProfile() throws IOException {
    int frames = limit("Frames in a profile's stack");
    String source =
        "volatile int n; void down(int left) { if (left) down(left - 1); else while (n < 100000) n++; }"
            + ("int main(void) { down(" + 3 * frames + "); return 0; }");
    Path profile = directory.resolve("profile.json");
    capped("run", Project.compile(directory, "deep", source, "-O0"), "--profile", profile)
        .run()
        .check();
    int deepest =
        Pattern.compile("\\[[0-9, ]+]")
            .matcher(Files.readString(profile))
            .results()
            .mapToInt(stack -> stack.group().split(",", -1).length)
            .max()
            .orElseThrow();
    assertThat(deepest).isEqualTo(frames);
  }

  /** All that the monitor says. The program must still reach its end. */
  private String debug(String source, String commands) {
    Result result =
        capped("debug", Project.compile(directory, "nested", source, "-O0", "-g"))
            .run(commands)
            .check(7);
    return result.out() + result.err();
  }
}
