package org.frsim.devices.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CryptoEnginesTest {
  private static final int CIPHER = 0x01110000;
  private static final int HASH = 0x01120000;
  private static final int DH = 0x01150000;
  private static final int STATUS = 0x04;
  private static final int LEVEL = 0x08;
  private static final int IN = 0x10;
  private static final int OUT = 0x14;
  private static final int START = 0x8000;
  private static final int INTE = 0x100;
  private static final int BUSY = 1;
  private static final int DONE = 2;
  private static final int ERR = 4;

  private ChipRig rig = ChipRig.withParts();

  /** FIPS 197, C.1. */
  @Test
  void aBlockComesOutOnlyAfterItsBusyTimeAndInterrupts() {
    for (int i = 0; i < 4; i++) {
      rig.write32(CIPHER + 0x20 + 4 * i, 0x00010203 + 0x04040404 * i);
    }
    rig.write32(CIPHER, START | INTE | 2);
    for (int i = 0; i < 8; i++) {
      rig.write32(CIPHER + IN, 0x00112233 + 0x44444444 * (i % 4));
    }
    rig.passCycles(55);
    assertThat(rig.read32(CIPHER + LEVEL)).isEqualTo(504);
    rig.passCycles(1);
    assertThat(List.of(rig.read32(CIPHER + LEVEL) >> 16, rig.read32(CIPHER + STATUS)))
        .containsExactly(4, BUSY);
    assertThat(rig.read32(CIPHER + OUT)).isEqualTo(0x69C4E0D8);
    assertThat(rig.interrupt(1)).isFalse();

    rig.passCycles(56);
    assertThat(rig.read32(CIPHER + STATUS)).isEqualTo(DONE);
    assertThat(rig.interrupt(1)).isTrue();
    rig.write32(CIPHER + STATUS, 0);
    assertThat(rig.interrupt(1)).isFalse();
    assertThat(rig.warnings()).isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void aHashSavedInMidStreamAgreesWithTheJdk(
      @ForAll boolean sha1,
      @ForAll @IntRange(max = 200) int keyLength,
      @ForAll @IntRange(max = 300) int length)
      throws GeneralSecurityException {
    rig = ChipRig.withParts();
    Random random = new Random(length);
    byte[] key = new byte[keyLength];
    byte[] message = new byte[length];
    random.nextBytes(key);
    random.nextBytes(message);

    rig.write32(HASH, START | (keyLength > 0 ? 2 : 0) | (sha1 ? 1 : 0));
    byte[] expected = MessageDigest.getInstance(sha1 ? "SHA-1" : "MD5").digest(message);
    if (keyLength > 0) {
      Mac mac = Mac.getInstance(sha1 ? "HmacSHA1" : "HmacMD5");
      mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
      expected = mac.doFinal(message);
      feedWithAFork(key, random);
      rig.write32(HASH, 0x4000);
    }
    feedWithAFork(message, random);
    rig.write32(HASH, 0x2000);
    rig.await(() -> rig.read32(HASH + STATUS) == DONE);

    ByteBuffer digest = ByteBuffer.allocate(expected.length);
    while (digest.hasRemaining()) {
      digest.putInt(rig.read32(HASH + 0x20 + digest.position()));
    }
    assertThat(digest.array()).isEqualTo(expected);
    assertThat(rig.warnings()).isEmpty();
  }

  @Test
  void aPowerIsBusyThenDoneAndNeedsAModulus() {
    rig.write32(DH + 0x17C, 4);
    rig.write(DH + 0x1FF, 1, 13);
    rig.write32(DH, START | INTE);
    assertThat(rig.read32(DH + STATUS)).isEqualTo(ERR);

    rig.write(DH + 0x27E, 2, 497);
    rig.write32(DH, START | INTE);
    assertThat(rig.read32(DH + STATUS)).isEqualTo(BUSY);
    rig.await(() -> rig.interrupt(1));
    assertThat(rig.read32(DH + 0x2FC)).isEqualTo(445);
    assertThat(rig.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0x01110100, 4, true, no register is there",
    "0x01130000, 4, false, no register is there",
    "0x01150800, 2, false, no register is there",
    "0x01110003, 1, true, CIPHER_CR takes only 32-bit",
    "0x01110020, 4, false, CIPHER_KEY0 is write-only",
    "0x01120020, 4, true, HASH_DIGEST0 is read-only",
    "0x01110010, 4, true, before START",
    "0x01110014, 4, false, no word ready",
    "0x01120010, 1, true, before START",
    "0x01150280, 4, true, result written"
  })
  void anAccessThatDoesNotFitSaysSo(int address, int size, boolean write, String cause) {
    if (write) {
      rig.write(address, size, 1);
    } else {
      assertThat(rig.read(address, size)).isZero();
    }
    assertThat(rig.warnings())
        .singleElement()
        .asString()
        .startsWith("crypto-layout")
        .contains(cause, "frsim's own");
  }

  @ParameterizedTest
  @ValueSource(ints = {CIPHER, HASH})
  void aFullFifoTakesNoMore(int engine) {
    rig.write32(engine, START);
    for (int i = 0; i < 512; i++) {
      rig.write32(engine + IN, i);
    }
    assertThat(List.of(rig.read32(engine + LEVEL), rig.read32(engine + STATUS)))
        .containsExactly(0, BUSY);
    rig.write32(engine + IN, 0);
    assertThat(rig.read32(engine + STATUS)).isEqualTo(BUSY | ERR);
  }

  /** In pieces of 1, 2 and 4 bytes, moving to a restored copy at a random place. */
  private void feedWithAFork(byte[] bytes, Random random) {
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    int forkAt = random.nextInt(bytes.length + 1);
    while (rest.hasRemaining()) {
      if (rest.position() >= forkAt) {
        rig = rig.fork();
        forkAt = Integer.MAX_VALUE;
      }
      int size = rest.remaining() < 4 ? 1 : 1 << random.nextInt(3);
      rig.write(
          HASH + IN, size, size == 1 ? rest.get() : size == 2 ? rest.getShort() : rest.getInt());
    }
  }
}
