package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.app.cli.Console;
import org.frsim.core.isa.Assembler;

/**
 * Does what most runs do, so that the launcher can archive the classes that they load. The archive
 * holds only frsim's own code and the JDK's, nothing of any user's program.
 */
public final class WarmUp {
  /** Loops for long enough to be compiled, then prints and exits. */
  private static final String PROGRAM =
      """
      ldi:32 0x8000,r15
      ldi:32 200000,r1
      loop:
      call step
      add2 -1,r1
      bne loop
      ldi:8 5,r0
      ldi:8 1,r4
      ldi:8 0,r5
      ldi:8 1,r6
      int 10
      ldi:8 1,r0
      ldi:8 0,r4
      int 10
      step:
      st r1,@-r15
      ld @r15+,r2
      ret
      """;

  private static final String COMMANDS =
      "break main\ncontinue\nnext\nbacktrace\nprint $pc\nreverse-stepi\ninfo registers\n";

  private WarmUp() {}

  /** The argument is a directory for scratch files. */
  public static void main(String[] arguments) throws IOException {
    Path program = Path.of(arguments[0], "warm-up.bin");
    Files.write(program, Assembler.assemble(0, PROGRAM).bytes());
    run("run", program + "@0", "--board", "hosted", "--stats");
    Files.delete(program);
    run("demo", "hello", "--max-time", "1s", "--max-instructions", "1000000");
    Path hello = Files.write(Path.of(arguments[0], "warm-up.elf"), Demos.read("hello"));
    Main.execute(
        new String[] {"debug", hello.toString()},
        new Console(
            new ByteArrayInputStream(COMMANDS.getBytes(UTF_8)), System.out, System.err, false));
    Path profile = Path.of(arguments[0], "warm-up.json");
    run("run", hello.toString(), "--max-time", "1s", "--profile", profile.toString());
    Files.deleteIfExists(profile);
    Files.delete(hello);
    run("--version");
    System.exit(0);
  }

  private static void run(String... arguments) {
    Main.execute(arguments, Console.ofProcess());
  }
}
