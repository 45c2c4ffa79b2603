package org.frsim.system.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.frsim.system.support.Project;
import org.junit.jupiter.api.Test;

/** The published vectors, and the console's protocol, through {@code frsim demo crypto}. */
class CryptoDemoTest {
  private static final String EMPTY_MD5 = "d41d8cd98f00b204e9800998ecf8427e";
  private static final String COUNTING =
      "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";
  private static final String ERROR = "error: ";

  private final StringBuilder input = new StringBuilder();
  private final List<String> expected = new ArrayList<>();

  @Test
  void publishedVectors() {
    fips197();
    sp80038a();
    rfc1321();
    rfc3174();
    rfc2202();
    check();
  }

  @Test
  void theEdgesOfTheProtocol() {
    String des = "des ecb 133457799BBCDFF1 ";
    ask("encrypt " + des + "- 0123456789ABCDEF\r", "85e813540f0ab405");
    ask("  DECRYPT\t" + des + "0011223344556677  85e813540f0ab405 ", "0123456789abcdef");
    ask("encrypt " + des + "- -", "-");
    ask("hmac md5 - -", "74e6f7298a9c2d168935f58c001bad88");
    ask("modexp 04 0d 01f1", "01bd");
    ask("modexp 4 d 1f1", "1bd");
    ask("modexp 03 05 000010", "000003");
    ask("modexp ffff 01 07", "01");
    ask("modexp - - 05", "01");
    ask("modexp 02 03 01", "00");
    ask("modexp 02 03 00" + "ff".repeat(128), "00".repeat(128) + "08");
    ask("hash md5 -" + " ".repeat(4086), EMPTY_MD5);
    for (String wrong :
        List.of(
            "hash md5 -" + " ".repeat(4087),
            "x".repeat(10_000),
            "",
            "help",
            "quit now",
            "hash md5",
            "hash md4 00",
            "hash md5 0",
            "hash md5 0g",
            "hash md5 00\0",
            "hash md5 é",
            "hash md5 00 00",
            "hmac md5 00",
            "a b c d e f g h i",
            "encrypt " + des + "- 00",
            "encrypt " + des + "zz -",
            "encrypt aes ecb 0011 - -",
            "encrypt 3des ecb 0011223344556677 - -",
            "encrypt des cbc 0011223344556677 - -",
            "encrypt des ctr 0011223344556677 - -",
            "modexp 02 03 00",
            "modexp 02 03 -",
            "modexp 02 03 01" + "ff".repeat(128))) {
      ask(wrong, ERROR);
    }
    ask("hash md5 -", EMPTY_MD5);
    check();
  }

  /** Appendix C. */
  private void fips197() {
    String plain = "00112233445566778899aabbccddeeff";
    bothWays("ecb " + COUNTING.substring(0, 32) + " -", plain, "69c4e0d86a7b0430d8cdb78070b4c55a");
    bothWays("ecb " + COUNTING.substring(0, 48) + " -", plain, "dda97ca4864cdfe06eaf70a0ec0d7191");
    bothWays("ecb " + COUNTING + " -", plain, "8ea2b7ca516745bfeafc49904b496089");
  }

  /** F.1 and F.2. */
  private void sp80038a() {
    blockModes(
        "2b7e151628aed2a6abf7158809cf4f3c",
        "3ad77bb40d7a3660a89ecaf32466ef97f5d3d58503b9699de785895a96fdbaaf"
            + "43b1cd7f598ece23881b00e3ed0306887b0c785e27e8ad3f8223207104725dd4",
        "7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2"
            + "73bed6b8e3c1743b7116e69e222295163ff1caa1681fac09120eca307586e1a7");
    blockModes(
        "8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b",
        "bd334f1d6e45f25ff712a214571fa5cc974104846d0ad3ad7734ecb3ecee4eef"
            + "ef7afd2270e2e60adce0ba2face6444e9a4b41ba738d6c72fb16691603c18e0e",
        "4f021db243bc633d7178183a9fa071e8b4d9ada9ad7dedf4e5e738763f69145a"
            + "571b242012fb7ae07fa9baac3df102e008b0e27988598881d920a9e64f5615cd");
    blockModes(
        "603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4",
        "f3eed1bdb5d2a03c064b5a7e3db181f8591ccb10d410ed26dc5ba74a31362870"
            + "b6ed21b99ca6f4f9f153e7b1beafed1d23304b7a39f9f3ff067d8d8f9e24ecc7",
        "f58c4c04d6e5f1ba779eabfb5f7bfbd69cfc4e967edb808d679f777bc6702c7d"
            + "39f23369a9d9bacfa530e26304231461b2eb05e2c39be9fcda6c19078c6a9d1b");
  }

  private void blockModes(String key, String ecb, String cbc) {
    String plain =
        "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51"
            + "30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710";
    bothWays("ecb " + key + " -", plain, ecb);
    bothWays("cbc " + key + " " + COUNTING.substring(0, 32), plain, cbc);
  }

  private void rfc1321() {
    String letters = "abcdefghijklmnopqrstuvwxyz";
    ask("hash md5 -", EMPTY_MD5);
    ask("hash md5 " + hex("a"), "0cc175b9c0f1b6a831c399e269772661");
    ask("hash md5 " + hex("abc"), "900150983cd24fb0d6963f7d28e17f72");
    ask("hash md5 " + hex("message digest"), "f96b697d7cb7938d525a2f31aaf161d0");
    ask("hash md5 " + hex(letters), "c3fcd3d76192e4007dfb496cca67e13b");
    ask(
        "hash md5 " + hex(letters.toUpperCase(Locale.ROOT) + letters + "0123456789"),
        "d174ab98d277d9f5a5611c2c9f419d9f");
    ask("hash md5 " + hex("1234567890".repeat(8)), "57edf4a22be3c955ac49da2e2107b67a");
  }

  /** Its million letters do not fit a line, so {@link DriversTest} has them. */
  private void rfc3174() {
    ask("hash sha1 " + hex("abc"), "a9993e364706816aba3e25717850c26c9cd0d89d");
    ask(
        "hash sha1 " + hex("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq"),
        "84983e441c3bd26ebaae4aa1f95129e5e54670f1");
    ask("hash sha1 " + hex("01234567".repeat(80)), "dea356a2cddd90c7a7ecedc5ebb563934f460452");
  }

  private void rfc2202() {
    hmacs(
        "0b",
        hex("Hi There"),
        "9294727a3638bb1c13f48ef8158bfc9d",
        "b617318655057264e28bc0b6fb378c8ef146be00");
    hmacs(
        hex("Jefe"),
        hex("what do ya want for nothing?"),
        "750c783e6ab0b503eaa86e310a5db738",
        "effcdf6ae5eb2fa2d27416d5f184df9c259a7c79");
    hmacs(
        "aa",
        "dd".repeat(50),
        "56be34521d144c88dbb8c733f0e8b3f6",
        "125d7342b9ac11cd91a39af48aa17b4f63f175d3");
    hmacs(
        COUNTING.substring(2, 52),
        "cd".repeat(50),
        "697eaf0aca3a3aea3a75164746ffaa79",
        "4c9007f4026250c6bc8414f9bf50c86c2d7235da");
    hmacs(
        "0c",
        hex("Test With Truncation"),
        "56461ef2342edc00f9bab995690efd4c",
        "4c1a03424b55e07fe7f27be1d58bb9324a9a5a04");
    String longKey = "Test Using Larger Than Block-Size Key ";
    hmacs(
        "aa".repeat(80),
        hex(longKey + "- Hash Key First"),
        "6b1ab7fe4bd7bf8f0b62e6ce61b9d0cd",
        "aa4ae5e15272d00e95705637ce8a3b55ed402112");
    hmacs(
        "aa".repeat(80),
        hex(longKey + "and Larger Than One Block-Size Data"),
        "6f630fad67cda0ee1fb1f562db3aa53e",
        "e8e99d0f45237d786d6bbaa7965c7808bbff1a91");
  }

  /** A key of one byte is repeated to the digest's size. */
  private void hmacs(String key, String data, String md5, String sha1) {
    ask("hmac md5 " + key.repeat(key.length() == 2 ? 16 : 1) + " " + data, md5);
    ask("hmac sha1 " + key.repeat(key.length() == 2 ? 20 : 1) + " " + data, sha1);
  }

  private void bothWays(String modeKeyAndIv, String plain, String encrypted) {
    ask("encrypt aes " + modeKeyAndIv + " " + plain, encrypted);
    ask("decrypt aes " + modeKeyAndIv + " " + encrypted, plain);
  }

  private void ask(String line, String answer) {
    input.append(line).append('\n');
    expected.add(answer);
  }

  private void check() {
    String out = Project.frsim("demo", "crypto", "--strict").run(input + "quit\n").check().out();
    assertThat(out.replaceAll("(?m)^error: .+$", ERROR))
        .isEqualTo(String.join("\n", expected) + "\n");
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(StandardCharsets.US_ASCII));
  }
}
