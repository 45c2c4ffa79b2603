/* FIPS 197, with SubBytes and MixColumns merged into one table. */
#include "plain.h"

static uint8_t box[256];
static uint32_t merged[256], schedule[60];
static int rounds;

static uint8_t twice(uint8_t value) { return value << 1 ^ (value & 0x80 ? 0x1B : 0); }

void aes_init(void) {
  uint8_t powers[255] = {1};
  for (int i = 1; i < 255; i++) {
    powers[i] = powers[i - 1] ^ twice(powers[i - 1]);
  }
  box[0] = 0x63;
  for (int i = 0; i < 255; i++) {
    unsigned inverse = powers[(255 - i) % 255];
    unsigned spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4;
    box[powers[i]] = spread ^ spread >> 8 ^ 0x63;
  }
  for (int i = 0; i < 256; i++) {
    merged[i] = (uint32_t)twice(box[i]) << 24 | box[i] << 16 | box[i] << 8 | (twice(box[i]) ^ box[i]);
  }
}

/* A byte from each of four columns, as ShiftRows picks them. */
static inline uint32_t substitute(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return (uint32_t)box[a >> 24] << 24 | box[b >> 16 & 255] << 16 | box[c >> 8 & 255] << 8 | box[d & 255];
}

static inline uint32_t mix(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return merged[a >> 24] ^ rotate_left(merged[b >> 16 & 255], 24) ^
         rotate_left(merged[c >> 8 & 255], 16) ^ rotate_left(merged[d & 255], 8);
}

void aes_set_key(const uint32_t *key, int words) {
  rounds = words + 6;
  uint8_t constant = 1;
  for (int i = 0; i < words; i++) {
    schedule[i] = key[i];
  }
  for (int i = words; i < 4 * (rounds + 1); i++) {
    uint32_t last = schedule[i - 1];
    if (i % words == 0) {
      last = rotate_left(substitute(last, last, last, last), 8) ^ (uint32_t)constant << 24;
      constant = twice(constant);
    } else if (words == 8 && i % words == 4) {
      last = substitute(last, last, last, last);
    }
    schedule[i] = schedule[i - words] ^ last;
  }
}

void aes_encrypt(uint32_t *data, size_t words) {
  static const uint32_t zeros[4];
  const uint32_t *chain = zeros;
  for (uint32_t *end = data + words; data < end; chain = data, data += 4) {
    const uint32_t *key = schedule;
    uint32_t a = data[0] ^ chain[0] ^ key[0], b = data[1] ^ chain[1] ^ key[1];
    uint32_t c = data[2] ^ chain[2] ^ key[2], d = data[3] ^ chain[3] ^ key[3];
    for (int round = 1; round < rounds; round++) {
      key += 4;
      uint32_t first = mix(a, b, c, d), second = mix(b, c, d, a), third = mix(c, d, a, b);
      d = mix(d, a, b, c) ^ key[3];
      a = first ^ key[0];
      b = second ^ key[1];
      c = third ^ key[2];
    }
    data[0] = substitute(a, b, c, d) ^ key[4];
    data[1] = substitute(b, c, d, a) ^ key[5];
    data[2] = substitute(c, d, a, b) ^ key[6];
    data[3] = substitute(d, a, b, c) ^ key[7];
  }
}
