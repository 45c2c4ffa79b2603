package org.frsim.net.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.frsim.net.LruMap;
import org.frsim.net.NetException;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Udp;
import org.jspecify.annotations.Nullable;

/**
 * A read-only TFTP server for one directory (RFC 1350), with the blksize and tsize options (RFC
 * 2347 to 2349). Like libslirp's, it serves binary mode only and answers from port 69.
 */
final class TftpServer implements AutoCloseable {
  static final int PORT = 69;
  static final int MAX_TRANSFERS = 64;

  private static final int READ = 1;
  private static final int WRITE = 2;
  private static final int DATA = 3;
  private static final int ACK = 4;
  private static final int ERROR = 5;
  private static final int OPTION_ACK = 6;

  private static final int NOT_FOUND = 1;
  private static final int ACCESS_VIOLATION = 2;
  private static final int ILLEGAL_OPERATION = 4;

  private static final int HEADER = 4;
  private static final int DEFAULT_BLOCK = 512;
  private static final int MIN_BLOCK = 8;

  /** The largest block that needs no IP fragmentation. */
  private static final int MAX_BLOCK = Ipv4.MTU - Ipv4.HEADER - Udp.HEADER - HEADER;

  private static final int MAX_ATTEMPTS = 10;

  private final NetScheduler scheduler;
  private final Path root;
  private final Consumer<Ipv4> output;

  /** Keyed by the flow from the board. */
  private final LruMap<Flow, Transfer> transfers = new LruMap<>(MAX_TRANSFERS);

  TftpServer(NetScheduler scheduler, Path directory, Consumer<Ipv4> output) {
    this.scheduler = scheduler;
    this.output = output;
    if (!Files.isDirectory(directory)) {
      throw new NetException("tftp: " + directory + " is not a directory");
    }
    try {
      root = directory.toRealPath();
    } catch (IOException e) {
      throw new NetException("tftp: cannot open " + directory, e);
    }
  }

  void receive(Udp datagram) {
    ByteBuffer packet = datagram.data();
    Flow flow = datagram.flow();
    Transfer transfer = transfers.get(flow);
    int opcode = packet.limit() >= HEADER ? packet.getChar(0) : 0;
    if (opcode == ACK) {
      if (transfer != null) {
        transfer.acknowledged(packet.getChar(2));
      }
      return;
    }
    if (transfer != null) {
      transfer.end();
    }
    switch (opcode) {
      case READ -> start(flow, UTF_8.decode(packet.slice(2, packet.limit() - 2)).toString());
      case WRITE -> sendError(flow, ACCESS_VIOLATION, "The server is read-only");
      case ERROR -> {}
      default -> sendError(flow, ILLEGAL_OPERATION, "Illegal TFTP operation");
    }
  }

  @Override
  public void close() {
    List.copyOf(transfers.values()).forEach(Transfer::end);
  }

  /** The request is the file name, the mode, and then options and values, each ended by NUL. */
  private void start(Flow flow, String request) {
    String[] fields = request.split("\0", -1);
    if (fields.length < 3 || !fields[1].equalsIgnoreCase("octet")) {
      sendError(flow, ILLEGAL_OPERATION, "Only binary (octet) mode is supported");
      return;
    }
    FileChannel file = open(fields[0]);
    if (file == null) {
      sendError(flow, NOT_FOUND, "File not found");
      return;
    }
    Transfer transfer = new Transfer(flow, file);
    Transfer evicted = transfers.put(flow, transfer);
    if (evicted != null) {
      evicted.end();
    }
    transfer.start(List.of(fields).subList(2, fields.length - 1));
  }

  /** Returns null unless the name leads to a readable regular file inside the directory. */
  private @Nullable FileChannel open(String name) {
    try {
      Path file = root.resolve(name.replace('\\', '/').replaceFirst("^/+", "")).toRealPath();
      return file.startsWith(root) && Files.isRegularFile(file)
          ? FileChannel.open(file, LinkOption.NOFOLLOW_LINKS)
          : null;
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  private void sendError(Flow fromBoard, int code, String message) {
    byte[] text = (message + "\0").getBytes(UTF_8);
    ByteBuffer packet = ByteBuffer.allocate(HEADER + text.length);
    send(fromBoard, packet.putShort((short) ERROR).putShort((short) code).put(text).flip());
  }

  private void send(Flow fromBoard, ByteBuffer packet) {
    output.accept(new Udp(fromBoard.reversed(), packet).toPacket());
  }

  private final class Transfer {
    private final Flow flow;
    private final FileChannel file;
    private final NetScheduler.Timer timer = scheduler.newTimer(this::transmit);
    private int blockSize = DEFAULT_BLOCK;

    /** The block that awaits its ACK. The option acknowledgement counts as block 0. */
    private long block;

    private ByteBuffer unacknowledged = ByteBuffer.allocate(0);
    private int attempts;

    Transfer(Flow flow, FileChannel file) {
      this.flow = flow;
      this.file = file;
    }

    void start(List<String> options) {
      try {
        List<String> accepted = negotiate(options);
        if (accepted.isEmpty()) {
          sendNextBlock();
        } else {
          byte[] text = (String.join("\0", accepted) + "\0").getBytes(UTF_8);
          sendReliably(ByteBuffer.allocate(2 + text.length).putShort((short) OPTION_ACK).put(text));
        }
      } catch (IOException e) {
        fail();
      }
    }

    /**
     * A duplicate ACK is ignored: answering it would double all later blocks (RFC 1123, 4.2.3.1).
     */
    void acknowledged(int number) {
      if (number != (block & 0xFFFF)) {
        return;
      }
      if (block > 0 && unacknowledged.limit() < HEADER + blockSize) {
        end();
        return;
      }
      try {
        sendNextBlock();
      } catch (IOException e) {
        fail();
      }
    }

    void end() {
      timer.cancel();
      transfers.remove(flow);
      try {
        file.close();
      } catch (IOException e) {
        // The file was only read, so nothing is lost.
      }
    }

    private List<String> negotiate(List<String> options) throws IOException {
      List<String> accepted = new ArrayList<>();
      for (int i = 0; i + 1 < options.size(); i += 2) {
        String name = options.get(i).toLowerCase(Locale.ROOT);
        String value = options.get(i + 1);
        if (accepted.contains(name)) {
          continue;
        }
        if (name.equals("tsize")) {
          accepted.addAll(List.of(name, Long.toString(file.size())));
        } else if (name.equals("blksize")
            && value.matches("[0-9]{1,9}")
            && Integer.parseInt(value) >= MIN_BLOCK) {
          blockSize = Math.min(Integer.parseInt(value), MAX_BLOCK);
          accepted.addAll(List.of(name, Integer.toString(blockSize)));
        }
      }
      return accepted;
    }

    private void sendNextBlock() throws IOException {
      ByteBuffer packet = ByteBuffer.allocate(HEADER + blockSize);
      packet.putShort((short) DATA).putShort((short) ++block);
      int read = 0;
      while (packet.hasRemaining() && read >= 0) {
        read = file.read(packet);
      }
      sendReliably(packet);
    }

    private void sendReliably(ByteBuffer packet) {
      unacknowledged = packet.flip();
      attempts = 0;
      transmit();
    }

    private void transmit() {
      if (attempts++ == MAX_ATTEMPTS) {
        end();
      } else {
        send(flow, unacknowledged);
        timer.after(NetScheduler.SECOND);
      }
    }

    private void fail() {
      end();
      sendError(flow, ACCESS_VIOLATION, "The file could not be read");
    }
  }
}
