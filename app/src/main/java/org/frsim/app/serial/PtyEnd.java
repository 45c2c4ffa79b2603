package org.frsim.app.serial;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.frsim.app.cli.Option;
import org.frsim.support.Daemon;
import org.frsim.support.Text;

/** A UART on a Linux pseudo-terminal, which programs open as they would a serial port. */
final class PtyEnd implements AutoCloseable {
  private static final int READ_WRITE_NO_CONTROL = 0x102;
  private static final int TERMIOS_BYTES = 256;
  private static final int BYTES_WAITING = 0x541B;
  private static final int LINGER_STEPS = 50;
  private static final int LINGER_STEP_MILLIS = 10;

  /** The C library's calls. */
  public interface C extends Library {
    int open(String path, int flags) throws LastErrorException;

    int unlockpt(int master) throws LastErrorException;

    String ptsname(int master);

    int tcgetattr(int descriptor, byte[] termios) throws LastErrorException;

    void cfmakeraw(byte[] termios);

    int tcsetattr(int descriptor, int when, byte[] termios) throws LastErrorException;

    int ioctl(int descriptor, NativeLong request, int[] result);

    NativeLong read(int descriptor, byte[] buffer, NativeLong count);

    NativeLong write(int descriptor, byte[] buffer, NativeLong count);

    int close(int descriptor);
  }

  private final C c = Native.load(Platform.C_LIBRARY_NAME, C.class);
  private final int master = c.open("/dev/ptmx", READ_WRITE_NO_CONTROL);

  /**
   * The slave side is held open, so that the line stays up and raw while programs open and close
   * it.
   */
  private final int slave;

  private PtyEnd() {
    c.unlockpt(master);
    slave = c.open(c.ptsname(master), READ_WRITE_NO_CONTROL);
    byte[] termios = new byte[TERMIOS_BYTES];
    c.tcgetattr(slave, termios);
    c.cfmakeraw(termios);
    c.tcsetattr(slave, 0, termios);
  }

  static void open(PeerConnection line, Option option) {
    if (!Platform.isLinux()) {
      throw option.wrong("pty needs Linux; tcp:PORT works everywhere");
    }
    PtyEnd pty;
    try {
      pty = new PtyEnd();
    } catch (LastErrorException | UnsatisfiedLinkError e) {
      throw option.wrong("cannot make a pseudo-terminal: " + Text.cause(e));
    }
    line.announce(pty.c.ptsname(pty.master), pty);
    Daemon.start(line.name(), () -> line.serve(pty.new In(), pty.new Out()));
  }

  /** Closing discards what the user has not read yet, so it waits a little for that. */
  @Override
  public void close() {
    int[] waiting = {1};
    for (int step = 0; step < LINGER_STEPS && waiting[0] > 0; step++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LINGER_STEP_MILLIS));
      c.ioctl(slave, new NativeLong(BYTES_WAITING), waiting);
    }
    c.close(slave);
    c.close(master);
  }

  private final class In extends InputStream {
    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      byte[] chunk = new byte[length];
      int count = c.read(master, chunk, new NativeLong(length)).intValue();
      System.arraycopy(chunk, 0, buffer, offset, Math.max(count, 0));
      return count > 0 ? count : -1;
    }
  }

  private final class Out extends OutputStream {
    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] buffer, int offset, int length) throws IOException {
      for (int done = 0; done < length; ) {
        byte[] rest = Arrays.copyOfRange(buffer, offset + done, offset + length);
        int count = c.write(master, rest, new NativeLong(rest.length)).intValue();
        if (count < 0) {
          throw new IOException("the pseudo-terminal is closed");
        }
        done += count;
      }
    }
  }
}
