package org.frsim.net.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.net.NetLog;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the decision is tested here: nothing opens a socket. */
class RoutesTest {
  private static InetSocketAddress route(boolean outbound, String address, int port) {
    Routes routes =
        new Routes(new UserOptions(List.of(), outbound, null, null, ""), new NetLog(notice -> {}));
    return routes.targetOf(new Flow(Subnet.FIRST_BOARD, 1024, Ipv4.parseAddress(address), port));
  }

  @ParameterizedTest
  @CsvSource({"10.0.2.2,127.0.0.1", "192.0.2.1,192.0.2.1"})
  void leadsOutOnlyWithOutbound(String address, String target) {
    assertThat(route(false, address, 80)).isNull();
    assertThat(route(true, address, 80)).isEqualTo(new InetSocketAddress(target, 80));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "127.0.0.1",
        "169.254.0.1",
        "224.0.0.1",
        "10.0.2.3",
        "10.0.2.0",
        "10.0.2.255"
      })
  void neverLeadsToSpecialAddresses(String address) {
    assertThat(route(true, address, 80)).isNull();
  }

  @Test
  void findsTheFirstNameServer(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("resolv.conf"),
            "# nameserver 127.0.0.9\r\nsearch x\r\nnameserver 127.0.0.53 # stub\r\nnameserver ::1\r\n");
    assertThat(Routes.firstNameServer(file)).isEqualTo(new InetSocketAddress("127.0.0.53", 53));
    assertThat(Routes.firstNameServer(directory.resolve("missing"))).isNull();
  }
}
