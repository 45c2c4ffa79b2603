package org.frsim.app.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Run;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * Takes the lines of a report. They go to a temporary file that replaces the named one only when
 * the report is complete, so a full disk or a failed run leaves that file as it was. A pipe, a
 * device or stderr is written directly.
 */
final class ReportFile implements Consumer<String> {
  private final Run run;
  private final String name;
  private final Path target;
  private final @Nullable Path draft;
  private final OutputStream stream;
  private final Writer out;
  private boolean failed;

  private ReportFile(Run run, String name, Path target, @Nullable Path draft, OutputStream stream) {
    this.run = run;
    this.name = name;
    this.target = target;
    this.draft = draft;
    this.stream = stream;
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
  }

  /** Opens it at once, so that a wrong path is reported before the run rather than after. */
  static ReportFile open(Option option, Run run) {
    Path path = option.path();
    String name = option.text();
    if (name.equals("-")) {
      return new ReportFile(run, name, path, null, run.console().err());
    }
    if (Files.isDirectory(path)) {
      throw option.wrong(name + " is a directory");
    }
    if (!Files.exists(path) && !Files.isDirectory(path.toAbsolutePath().resolveSibling("."))) {
      throw option.wrong("cannot write " + name + ": no such directory");
    }
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        OutputStream stream = new FileOutputStream(name);
        run.onClose(stream);
        return new ReportFile(run, name, path, null, stream);
      }
      Path target = Files.exists(path) ? path.toRealPath() : path;
      Path draft =
          target.resolveSibling(
              target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
      OutputStream stream = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW);
      run.onClose(() -> Files.deleteIfExists(draft));
      run.onClose(stream);
      return new ReportFile(run, name, target, draft, stream);

    } catch (IOException e) {
      throw option.wrong("cannot write " + name + ": " + Text.cause(e));
    }
  }

  @Override
  public void accept(String line) {
    try {
      if (!failed) {
        out.write(line);
        out.write('\n');
        if (draft == null) {
          out.flush();
        }
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  /** Writes a report that is not text. */
  void write(byte[] content) {
    try {
      stream.write(content);
      stream.flush();
    } catch (IOException e) {
      fail(e);
    }
  }

  /**
   * Registers the action that writes the rest of the report when the run stops, for whatever
   * reason. The file is then renamed into place.
   */
  void completeOnStop(Runnable writeRest) {
    run.onStop(
        stop -> {
          writeRest.run();
          try {
            if (!failed && draft != null) {
              out.close();
              Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            }
          } catch (IOException e) {
            fail(e);
          }
        });
  }

  private void fail(IOException cause) {
    failed = true;
    run.fail("cannot write " + name + ": " + Text.cause(cause));
  }
}
