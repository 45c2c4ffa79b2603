package org.frsim.net.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.junit.jupiter.api.Test;

class TcpStackTest {
  private static final int BOARD = 0x0A00020F;
  private static final int GATEWAY = 0x0A000202;

  private final NetScheduler scheduler = new NetScheduler(() -> {});
  private final List<Tcp> sent = new ArrayList<>();
  private Consumer<Tcp> wire = sent::add;
  private final TcpStack stack =
      new TcpStack(
          scheduler, packet -> wire.accept(parse(packet)), (flow, offered) -> offered.abort());
  private Flow fromBoard;
  private int ourSeq;

  private static Tcp parse(Ipv4 packet) {
    try {
      return Tcp.parse(packet);
    } catch (BadPacket e) {
      throw new AssertionError(e);
    }
  }

  private Consumer<Tcp> lossy(Random random, int percent, Consumer<Tcp> receiver) {
    return segment -> {
      if (random.nextInt(100) >= percent) {
        scheduler
            .newTimer(() -> receiver.accept(segment))
            .after(10_000 + random.nextInt(1 + percent * 20_000));
      }
    };
  }

  private TinyBoard echo(int size, int window, int mss, int lossPercent, long seed) {
    Random random = new Random(seed);
    byte[] data = new byte[size];
    random.nextBytes(data);
    TinyBoard board =
        new TinyBoard(scheduler, window, mss, lossy(random, lossPercent, stack::receive));
    wire = lossy(random, lossPercent, board::receive);
    ByteBuffer unsent = ByteBuffer.wrap(data);
    ByteBuffer echoed = ByteBuffer.allocate(size);
    TcpConnection connection = stack.connect(GATEWAY, BOARD, 7);
    connection.onChange(
        () -> {
          echoed.put(connection.peek());
          connection.consume(connection.available());
          connection.write(unsent);
          if (!unsent.hasRemaining()) {
            connection.closeOutput();
          }
        });
    while (scheduler.nextDue() < scheduler.now() + 100 * NetScheduler.SECOND && !board.finished) {
      scheduler.advanceTo(scheduler.nextDue());
    }
    assertThat(connection.failure()).isNull();
    assertThat(connection.isAtEnd()).isTrue();
    assertThat(echoed.flip()).isEqualTo(ByteBuffer.wrap(data));
    return board;
  }

  @Property(seed = "1", tries = 150)
  void echoesIntactWhateverTheWindowAndLoss(
      @ForAll @IntRange(max = 100) int segments,
      @ForAll @IntRange(min = 1, max = 9000) int window,
      @ForAll @IntRange(min = 1, max = 1460) int mss,
      @ForAll @IntRange(max = 20) int loss,
      @ForAll long seed) {
    new TcpStackTest().echo(segments * Math.min(window, mss), window, mss, loss, seed);
  }

  @Test
  void keepsItsPaceThoughTheWindowPromisesMoreThanTheMacHolds() {
    TinyBoard board = echo(1 << 20, 16_384, 1460, 0, 1);
    assertThat(board.overflows).isPositive();
    assertThat(scheduler.now()).isLessThan(15 * NetScheduler.SECOND);
  }

  private TcpConnection open(int window) {
    TcpConnection connection = stack.connect(GATEWAY, BOARD, 80);
    fromBoard = last().flow().reversed();
    ourSeq = last().seq() + 1;
    stack.receive(
        new Tcp(fromBoard, 999, ourSeq, Tcp.SYN | Tcp.ACK, window, 100, ByteBuffer.allocate(0)));
    sent.clear();
    return connection;
  }

  private void boardSends(int seq, int acked, int flags, int window, String text) {
    stack.receive(
        new Tcp(
            fromBoard,
            seq,
            ourSeq + acked,
            flags | Tcp.ACK,
            window,
            0,
            StandardCharsets.US_ASCII.encode(text).slice()));
  }

  private Tcp last() {
    return sent.get(sent.size() - 1);
  }

  @Test
  void ordersOverlappingSegmentsAndAnEarlyFin() {
    TcpConnection connection = open(1000);
    boardSends(1004, 0, Tcp.FIN, 1000, "efgh");
    assertThat(last().ack()).isEqualTo(1000);
    boardSends(1000, 0, 0, 1000, "ab");
    boardSends(1001, 0, 0, 1000, "bcde");
    assertThat(last().ack()).isEqualTo(1009);
    assertThat(StandardCharsets.US_ASCII.decode(connection.peek()).toString())
        .isEqualTo("abcdefgh");
  }

  @Test
  void closesItsWindowUntilTheReaderMakesRoom() {
    TcpConnection connection = open(1000);
    for (int i = 0; i < 40; i++) {
      boardSends(1000 + i * 1024, 0, 0, 1000, "x".repeat(1024));
    }
    assertThat(last().window()).isZero();
    assertThat(last().ack()).isEqualTo(1000 + ByteRing.CAPACITY);
    connection.consume(2000);
    assertThat(last().window()).isEqualTo(2000);
  }

  @Test
  void probesAClosedWindowForAsLongAsTheBoardAnswers() {
    TcpConnection connection = open(0);
    connection.write(ByteBuffer.allocate(50));
    assertThat(sent).isEmpty();
    while (scheduler.now() < 2 * TcpConnection.GIVE_UP_AFTER) {
      scheduler.advanceTo(scheduler.nextDue());
      assertThat(last().data().limit()).isEqualTo(1);
      boardSends(1000, 0, 0, 0, "");
    }
    boardSends(1000, 0, 0, 100, "");
    assertThat(last().seq()).isEqualTo(ourSeq);
    assertThat(last().data().limit()).isEqualTo(50);
  }

  @Test
  void takesOnlyAResetInItsWindow() {
    TcpConnection connection = open(1000);
    boardSends(900_000, 0, Tcp.RST, 0, "");
    assertThat(connection.failure()).isNull();
    boardSends(1000, 0, Tcp.RST, 0, "");
    assertThat(connection.failure()).contains("reset");
    assertThat(scheduler.nextDue()).isEqualTo(NetScheduler.NEVER);
  }

  @Test
  void givesUpOnASilentBoardAndLeavesNoTimer() {
    TcpConnection idle = open(1000);
    TcpConnection unanswered = stack.connect(GATEWAY, BOARD, 81);
    scheduler.advanceTo(2 * TcpConnection.GIVE_UP_AFTER);
    assertThat(idle.failure()).isEqualTo(unanswered.failure()).contains("stopped answering");
    assertThat(scheduler.nextDue()).isEqualTo(NetScheduler.NEVER);
  }

  @Test
  void callersThatABusyBoardIgnoresAreConnectedInOrder() {
    open(1000);
    for (int i = 0; i < 3; i++) {
      stack.connect(GATEWAY, BOARD, 80);
    }
    scheduler.advanceTo(100 * NetScheduler.MILLISECOND);
    assertThat(sent).as("the first caller's SYN, repeated").hasSizeGreaterThan(2);
    assertThat(sent).extracting(segment -> segment.flow().sourcePort()).containsOnly(49153);

    for (int port = 49153; port <= 49155; port++) {
      Tcp syn = last();
      assertThat(List.of(syn.flags(), syn.flow().sourcePort())).containsExactly(Tcp.SYN, port);
      stack.receive(Tcp.bare(syn.flow().reversed(), 5, syn.seq() + 1, Tcp.SYN | Tcp.ACK));
    }
  }

  @Test
  void aPortThatIgnoresCallersHoldsUpNoOtherPort() {
    TcpConnection first = stack.connect(GATEWAY, BOARD, 23);
    TcpConnection second = stack.connect(GATEWAY, BOARD, 23);
    stack.connect(GATEWAY, BOARD, 80);
    assertThat(sent)
        .extracting(segment -> segment.flow().destinationPort())
        .containsExactly(23, 80);
    scheduler.advanceTo(2 * TcpConnection.GIVE_UP_AFTER);
    assertThat(second.failure()).isEqualTo(first.failure()).contains("stopped answering");
    assertThat(scheduler.nextDue()).isEqualTo(NetScheduler.NEVER);
  }

  @Test
  void acknowledgesARepeatedFinAfterTheEnd() {
    open(1000).closeOutput();
    boardSends(1000, 1, Tcp.FIN, 1000, "");
    sent.clear();
    boardSends(1000, 1, Tcp.FIN, 1000, "");
    assertThat(sent).containsExactly(Tcp.bare(fromBoard.reversed(), ourSeq + 1, 1001, Tcp.ACK));
  }
}
