/* RFC 1321 and RFC 3174. */
#include "plain.h"

/* The compiler works the sines out. */
#define SINE(i) (uint32_t)(__builtin_fabs(__builtin_sin(i)) * 4294967296.0)
#define SINES4(i) SINE(i), SINE(i + 1), SINE(i + 2), SINE(i + 3)
#define SINES16(i) SINES4(i), SINES4(i + 4), SINES4(i + 8), SINES4(i + 12)

static const uint32_t sines[64] = {SINES16(1), SINES16(17), SINES16(33), SINES16(49)};
static const uint8_t shifts[4][4] = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
static const uint32_t initial[5] = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0};

static inline uint32_t reversed(uint32_t word) {
  return (rotate_left(word, 8) & 0x00FF00FF) | (rotate_left(word, 24) & 0xFF00FF00);
}

#define MD5_ROUND(round, mixed, index)                                                    \
  for (int i = 16 * round; i < 16 * round + 16; i++) {                                    \
    uint32_t next = b + rotate_left(a + (mixed) + x[(index) & 15] + sines[i], shifts[round][i & 3]); \
    a = d, d = c, c = b, b = next;                                                        \
  }

static void md5_block(uint32_t *state, const uint32_t *block) {
  uint32_t x[16], a = state[0], b = state[1], c = state[2], d = state[3];
  for (int i = 0; i < 16; i++) {
    x[i] = reversed(block[i]);
  }
  MD5_ROUND(0, d ^ (b & (c ^ d)), i)
  MD5_ROUND(1, c ^ (d & (b ^ c)), 5 * i + 1)
  MD5_ROUND(2, b ^ c ^ d, 3 * i + 5)
  MD5_ROUND(3, c ^ (b | ~d), 7 * i)
  state[0] += a, state[1] += b, state[2] += c, state[3] += d;
}

#define SHA1_ROUND(round, mixed, constant)                           \
  for (int t = 20 * round; t < 20 * round + 20; t++) {               \
    uint32_t next = rotate_left(a, 5) + (mixed) + e + w[t] + constant; \
    e = d, d = c, c = rotate_left(b, 30), b = a, a = next;           \
  }

static void sha1_block(uint32_t *state, const uint32_t *block) {
  uint32_t w[80], a = state[0], b = state[1], c = state[2], d = state[3], e = state[4];
  for (int t = 0; t < 16; t++) {
    w[t] = block[t];
  }
  for (int t = 16; t < 80; t++) {
    w[t] = rotate_left(w[t - 3] ^ w[t - 8] ^ w[t - 14] ^ w[t - 16], 1);
  }
  SHA1_ROUND(0, d ^ (b & (c ^ d)), 0x5A827999)
  SHA1_ROUND(1, b ^ c ^ d, 0x6ED9EBA1)
  SHA1_ROUND(2, (b & c) | (d & (b | c)), 0x8F1BBCDC)
  SHA1_ROUND(3, b ^ c ^ d, 0xCA62C1D6)
  state[0] += a, state[1] += b, state[2] += c, state[3] += d, state[4] += e;
}

static void run(void (*compress)(uint32_t *, const uint32_t *), uint32_t *state, int state_words,
                const uint32_t *data, size_t words, const uint32_t last[16]) {
  for (int i = 0; i < state_words; i++) {
    state[i] = initial[i];
  }
  for (size_t at = 0; at < words; at += 16) {
    compress(state, data + at);
  }
  compress(state, last);
}

void md5(const uint32_t *data, size_t words, uint32_t digest[4]) {
  run(md5_block, digest, 4, data, words, (uint32_t[16]){0x80000000, [14] = reversed(32 * words)});
  for (int i = 0; i < 4; i++) {
    digest[i] = reversed(digest[i]);
  }
}

void sha1(const uint32_t *data, size_t words, uint32_t digest[5]) {
  run(sha1_block, digest, 5, data, words, (uint32_t[16]){0x80000000, [15] = 32 * words});
}
