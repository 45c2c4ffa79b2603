package org.frsim.net.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.net.Faults;
import org.frsim.net.NetException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetSpecTest {
  @Test
  void readsFaults() {
    assertThat(NetSpec.parse("USER, Loss=2%,corrupt=0.5,delay=1.5ms,jitter=3us,seed=9").faults())
        .isEqualTo(new Faults(0.02, 0.5, 1_500_000, 3_000, 9));
    assertThat(NetSpec.parse("replay:a,b.pcap,loss=100%").faults().loss()).isEqualTo(1);
    assertThat(NetSpec.parse("none").opener()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "tcp:8080:80,tcp 127.0.0.1:8080 to 10.0.2.15:80",
    "udp:127.0.0.2:53:10.0.2.16:5,udp 127.0.0.2:53 to 10.0.2.16:5",
    "tcp:1:10.0.2.16:2,tcp 127.0.0.1:1 to 10.0.2.16:2"
  })
  void readsForwards(String text, String meaning) {
    assertThat(OptionValues.forward(text).describe()).isEqualTo(meaning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "slirp|expected none",
        "listen:|expected none",
        "listen:65536|not a port",
        "connect:80|HOST:PORT",
        "tap:a/b|interface name",
        "user,forward=tcp:80|not a forward",
        "user,forward=tcp:1:10.0.2.2:80|not a board",
        "user,forward=tcp:127.0.0.256:1:80|not an IPv4 address",
        "user,outbound=no|takes no value",
        "user,dns=127.0.0.1|needs 'outbound'",
        "user,loss=2|not a share",
        "user,delay=5|not a time",
        "user,delay=61s|60s",
        "user,seed=1,seed=2|twice",
        "listen:1,outbound|unknown option 'outbound'"
      })
  void namesWhatIsWrong(String text, String cause) {
    assertThatThrownBy(() -> NetSpec.parse(text))
        .isInstanceOf(NetException.class)
        .hasMessageContaining(cause);
  }

  @Property(seed = "1", tries = 3000)
  void anyTextIsReadOrRefusedWithACause(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> words =
        List.of(
            "user",
            "replay:",
            "listen:",
            ",",
            ",forward=",
            "tcp:",
            ":",
            "80",
            "10.0.2.15",
            ".",
            ",loss=",
            "%",
            ",delay=",
            "ms",
            "\0",
            "99999999999");
    StringBuilder text = new StringBuilder(words.get(random.nextInt(3)));
    random.ints(random.nextInt(7), 0, words.size()).forEach(i -> text.append(words.get(i)));
    try {
      assertThat(NetSpec.parse(text.toString()).opener()).isNotNull();
    } catch (NetException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }
}
