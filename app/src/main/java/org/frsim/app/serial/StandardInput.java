package org.frsim.app.serial;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.app.run.Run;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Source;
import org.jspecify.annotations.Nullable;

/** The program's standard input, for semihosting to read and as the source of a UART. */
final class StandardInput extends InputStream implements Source {
  /** How long the board waits for a pipe's first bytes, so that it does not outrun the writer. */
  private static final int PIPE_WAIT_MILLIS = 200;

  private static final Path STDIN = Path.of("/dev/stdin");

  private final Run run;
  private final InputStream in;
  private boolean live;
  private boolean terminal;
  private boolean ended;
  private @Nullable InputPump pump;

  StandardInput(Run run) {
    this.run = run;
    this.in = run.console().in();
  }

  void connect(InputPort port) {
    live = run.console().isProcess() && !Files.isRegularFile(STDIN) && !isNullDevice();
    boolean device = live && RawTerminal.isDevice(STDIN);
    if (device && RawTerminal.isOutOfReach(STDIN)) {
      run.markLive();
      return;
    }
    // In line mode a terminal stays as it is, and does the echoing and editing itself.
    terminal = device && (run.setup().presets().lineMode() || RawTerminal.enter(run));
    if (terminal) {
      run.markLive();
    }
    port.connect(this);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    run.setBlocked(true);
    try {
      return pump != null ? pump.read(buffer, offset, length) : in.read(buffer, offset, length);
    } finally {
      run.setBlocked(false);
    }
  }

  /** A file is read here, on the board's thread, which makes the run exactly repeatable. */
  @Override
  public byte @Nullable [] poll() {
    if (!live) {
      byte[] chunk = ended ? null : InputPump.readChunk(in);
      ended = chunk == null;
      return chunk;
    }
    // Started only now, so that firmware which never listens on the UART leaves stdin to host
    // calls.
    if (pump == null) {
      pump = new InputPump(run.machine().ports());
      pump.start("stdin", in);
      pump.await(terminal ? 0 : PIPE_WAIT_MILLIS);
    }
    return pump.poll();
  }

  @Override
  public boolean isExhausted() {
    return pump != null ? pump.isExhausted() : ended;
  }

  private static boolean isNullDevice() {
    try {
      return Files.isSameFile(STDIN, Path.of("/dev/null"));
    } catch (IOException e) {
      return false;
    }
  }
}
