package org.frsim.net.host;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.frsim.net.Ethernet;
import org.frsim.net.NetException;
import org.jspecify.annotations.Nullable;

/** A Linux TAP device, opened through the C library. Reads and writes never block. */
final class TapDevice {
  private static final int READ_WRITE_NONBLOCK_CLOEXEC = 0x2 | 0x800 | 0x80000;
  private static final long TUNSETIFF = 0x400454CAL;
  private static final short TAP_WITHOUT_PACKET_INFO = 0x0002 | 0x1000;
  private static final short POLLIN = 1;
  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  private static final int EINTR = 4;
  private static final int EAGAIN = 11;
  private static final int EACCES = 13;
  private static final int EBUSY = 16;
  private static final int EINVAL = 22;

  /** The C library functions that this class calls. */
  public interface Libc extends Library {
    int open(String path, int flags) throws LastErrorException;

    int ioctl(int fd, NativeLong request, byte[] argument) throws LastErrorException;

    int poll(byte[] descriptors, NativeLong count, int timeoutMillis);

    NativeLong read(int fd, byte[] buffer, NativeLong count) throws LastErrorException;

    NativeLong write(int fd, byte[] buffer, NativeLong count);

    int close(int fd);
  }

  private final Libc libc;
  private final int fd;
  private final byte[] buffer = new byte[Ethernet.MAX_FRAME + 1];

  TapDevice(String name) {
    if (!Platform.isLinux()) {
      throw new NetException(
          "tap:" + name + " works only on Linux; the user network works everywhere");
    }
    try {
      libc = Native.load("c", Libc.class);
      fd = libc.open("/dev/net/tun", READ_WRITE_NONBLOCK_CLOEXEC);
    } catch (LastErrorException e) {
      throw failure(name, e.getErrorCode());
    } catch (UnsatisfiedLinkError e) {
      throw new NetException(
          "tap:" + name + " needs native calls, which failed: " + e.getMessage());
    }
    ByteBuffer request = ByteBuffer.allocate(40).order(ByteOrder.nativeOrder());
    request.put(name.getBytes(StandardCharsets.US_ASCII)).putShort(16, TAP_WITHOUT_PACKET_INFO);
    try {
      libc.ioctl(fd, new NativeLong(TUNSETIFF), request.array());
    } catch (LastErrorException e) {
      close();
      throw failure(name, e.getErrorCode());
    }
  }

  /**
   * Returns the next frame, or null on a timeout. An oversized frame is truncated, but stays
   * oversized.
   */
  byte @Nullable [] read(int timeoutMillis) throws IOException {
    ByteBuffer wanted = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
    libc.poll(wanted.putInt(fd).putShort(POLLIN).array(), new NativeLong(1), timeoutMillis);
    try {
      return Arrays.copyOf(buffer, libc.read(fd, buffer, new NativeLong(buffer.length)).intValue());
    } catch (LastErrorException e) {
      if (e.getErrorCode() == EAGAIN || e.getErrorCode() == EINTR) {
        return null;
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  boolean write(byte[] frame) {
    return libc.write(fd, frame, new NativeLong(frame.length)).intValue() == frame.length;
  }

  void close() {
    libc.close(fd);
  }

  static NetException failure(String name, int errno) {
    String cause =
        switch (errno) {
          case EPERM, EACCES ->
              "permission denied. Have root make it yours, once:\n"
                  + ("  sudo ip tuntap add dev " + name + " mode tap user \"$USER\"\n")
                  + ("  sudo ip link set " + name + " up\n")
                  + "and check that you may write to /dev/net/tun. Or use --net user, which needs no rights";
          case ENOENT ->
              "there is no /dev/net/tun; load the tun module, or pass the device into the container";
          case EBUSY -> "another program has it open";
          case EINVAL -> "an interface of that name exists, and is not a plain TAP device";
          default -> "error number " + errno;
        };
    return new NetException("cannot open TAP device " + name + ": " + cause);
  }
}
