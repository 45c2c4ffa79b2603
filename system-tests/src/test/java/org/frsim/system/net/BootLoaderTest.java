package org.frsim.system.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.frsim.net.Endpoint;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.StreamEndpoint;
import org.frsim.net.spec.NetSpec;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real boot loader as the user network's board: U-Boot, which runs on QEMU as it has no FR port.
 */
@Timeout(120)
class BootLoaderTest {
  @Test
  void uBootGetsAnAddressAndLoadsTheBootFile(@TempDir Path directory)
      throws IOException, InterruptedException {
    byte[] image = new byte[200_000];
    new Random(1).nextBytes(image);
    Files.write(directory.resolve("Image"), image);
    CRC32 crc = new CRC32();
    crc.update(image);

    Semaphore posted = new Semaphore(0);
    NetScheduler scheduler = new NetScheduler(posted::release);
    NetLog log = new NetLog(notice -> {});
    Queue<byte[]> fromBoard = new ArrayDeque<>();
    InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    NetSpec spec = NetSpec.parse("user,tftp=" + directory + ",bootfile=Image");
    try (StreamEndpoint cable = StreamEndpoint.listen(scheduler, log, anyPort, fromBoard::add);
        Endpoint gateway =
            Objects.requireNonNull(spec.opener()).open(scheduler, log, () -> 1, cable::receive);
        Running qemu = startUBoot(cable.listenPort().orElseThrow())) {
      qemu.awaitOut("Hit any key");
      qemu.type(" ");
      qemu.awaitOut("=> ");
      qemu.type("dhcp 0x41000000; crc32 0x41000000 $filesize; poweroff\n");
      while (qemu.process().isAlive()) {
        boolean unused = posted.tryAcquire(1, TimeUnit.MILLISECONDS);
        scheduler.advanceTo(scheduler.now() + NetScheduler.MILLISECOND);
        while (!fromBoard.isEmpty()) {
          gateway.receive(fromBoard.remove());
        }
      }
      assertThat(qemu.finish().out())
          .contains(
              "bound to address 10.0.2.15",
              "TFTP from server 10.0.2.2",
              "==> %08x".formatted(crc.getValue()));
    }
  }

  private static Running startUBoot(int port) {
    return Tool.of("qemu-system-arm", "-M", "virt", "-nographic", "-monitor", "none")
        .with("-bios", "/usr/lib/u-boot/qemu_arm/u-boot.bin")
        .with(
            "-netdev",
            "stream,id=n,server=off,addr.type=inet,addr.host=127.0.0.1,addr.port=" + port)
        .with("-device", "virtio-net-device,netdev=n")
        .start();
  }
}
