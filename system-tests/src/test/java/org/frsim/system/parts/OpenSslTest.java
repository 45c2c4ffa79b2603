package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random cases through {@code frsim demo crypto}, against the {@code openssl} command. */
class OpenSslTest {
  private record Kind(String ours, String theirs, int keySize, int blockSize) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("des", "des", 8, 8),
          new Kind("3des", "des-ede", 16, 8),
          new Kind("3des", "des-ede3", 24, 8),
          new Kind("aes", "aes-128", 16, 16),
          new Kind("aes", "aes-192", 24, 16),
          new Kind("aes", "aes-256", 32, 16));

  private final Random random = new Random(1);
  private final HexFormat hex = HexFormat.of();
  private final Map<String, String> answers = new LinkedHashMap<>();

  @TempDir Path scratch;

  @Test
  void ciphersHashesAndRsaAgree() throws IOException {
    for (Kind kind : KINDS) {
      for (int variant = 0; variant < 8; variant++) {
        addCipher(
            kind, (variant & 1) == 0 ? "ecb" : "cbc", (variant & 2) == 0 ? "encrypt" : "decrypt");
      }
    }
    for (int i = 0; i < 40; i++) {
      String hash = i % 2 == 0 ? "md5" : "sha1";
      String data = randomHex(1 + random.nextInt(i < 20 ? 130 : 1700));
      String key = randomHex(1 + random.nextInt(200));
      answers.put("hash " + hash + " " + data, openssl(data, "dgst", "-" + hash, "-binary"));
      answers.put(
          "hmac " + hash + " " + key + " " + data,
          openssl(data, "dgst", "-" + hash, "-binary", "-mac", "HMAC", "-macopt", "hexkey:" + key));
    }
    for (int bits : new int[] {520, 768, 1016, 1024}) {
      addRsa(bits);
    }

    Path input =
        Files.writeString(
            scratch.resolve("input"),
            String.join("\n", answers.keySet()) + "\nquit\n",
            StandardCharsets.US_ASCII);
    Result result = Project.frsim("demo", "crypto", "--strict").input(input).run().check();
    assertThat(result.out().lines()).containsExactlyElementsOf(answers.values());
  }

  private void addCipher(Kind kind, String mode, String direction) throws IOException {
    String key = randomHex(kind.keySize);
    String iv = randomHex(kind.blockSize);
    String data = randomHex(kind.blockSize * (1 + random.nextInt(120)));
    answers.put(
        String.join(" ", direction, kind.ours, mode, key, iv, data),
        openssl(
            data,
            "enc",
            "-" + kind.theirs + "-" + mode,
            "-" + direction.charAt(0),
            "-nopad",
            "-K",
            key,
            "-iv",
            iv,
            "-provider",
            "legacy",
            "-provider",
            "default"));
  }

  /**
   * Raw RSA is a modular power. The key is any odd number of that size, as only its public half is
   * used.
   */
  private void addRsa(int bits) throws IOException {
    BigInteger modulus = new BigInteger(bits, random).setBit(bits - 1).setBit(0);
    BigInteger exponent = new BigInteger(bits - 1, random);
    String base = "00" + randomHex(bits / 8 - 1);
    Path description =
        Files.writeString(
            scratch.resolve("key.txt"),
            "asn1=SEQUENCE:key\n[key]\nn=INTEGER:" + modulus + "\ne=INTEGER:" + exponent + "\n");
    Path key = scratch.resolve("key.der");
    Tool.of("openssl", "asn1parse", "-genconf", description, "-noout", "-out", key).run().check();
    answers.put(
        String.join(" ", "modexp", base, exponent.toString(16), modulus.toString(16)),
        openssl(
            base,
            "pkeyutl",
            "-encrypt",
            "-pubin",
            "-keyform",
            "DER",
            "-inkey",
            key.toString(),
            "-pkeyopt",
            "rsa_padding_mode:none"));
  }

  private String openssl(String input, String... arguments) throws IOException {
    Path in = Files.write(scratch.resolve("in"), hex.parseHex(input));
    Path out = scratch.resolve("out");
    Tool.of("openssl").with((Object[]) arguments).with("-out", out).input(in).run().check();
    return hex.formatHex(Files.readAllBytes(out));
  }

  private String randomHex(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return hex.formatHex(bytes);
  }
}
