#include "crypto.h"

#include "bytes.h"
#include "mb91403.h"
#include "words.h"

#define DH_BYTES 128
#define DH_NUMBER(index) ((volatile uint8_t *)DH_CR_ADDRESS + 0x100 + (index) * DH_BYTES)

enum { ALG_DES, ALG_3DES, ALG_AES_128, ALG_AES_192, ALG_AES_256 };
enum { DH_BASE, DH_EXPONENT, DH_MODULUS, DH_RESULT };

static void set_registers(volatile uint32_t *first, const uint8_t *bytes, size_t size) {
  for (size_t at = 0; at < size; at += 4) {
    *first++ = word_at(bytes + at);
  }
}

static int algorithm(enum cipher cipher, size_t key_size) {
  switch (key_size) {
    case 8:
      return cipher == CIPHER_DES ? ALG_DES : -1;
    case 16:
    case 24:
      if (cipher == CIPHER_AES) {
        return key_size == 16 ? ALG_AES_128 : ALG_AES_192;
      }
      return cipher == CIPHER_3DES ? ALG_3DES : -1;
    case 32:
      return cipher == CIPHER_AES ? ALG_AES_256 : -1;
    default:
      return -1;
  }
}

bool cipher_start(enum cipher cipher, enum cipher_direction direction, const void *key,
                  size_t key_size, const void *iv) {
  int code = algorithm(cipher, key_size);
  if (code < 0) {
    return false;
  }
  set_registers(&CIPHER_KEY0, key, key_size);
  if (cipher == CIPHER_3DES && key_size == 16) {
    set_registers(&CIPHER_KEY4, key, 8);
  }
  if (iv) {
    set_registers(&CIPHER_IV0, iv, cipher_block_size(cipher));
  }
  CIPHER_CR = CIPHER_CR_START | CIPHER_CR_ALG(code) | (iv ? CIPHER_CR_CBC : 0) |
              (direction == CIPHER_DECRYPT ? CIPHER_CR_DEC : 0);
  return true;
}

/* The engine works on earlier blocks while later ones go in and finished ones come out. */
void cipher_run(void *out, const void *in, size_t size) {
  size_t words = size / 4, written = 0, read = 0;
  while (read < words) {
    uint32_t level = CIPHER_LEVEL;
    size_t count = least(level & CIPHER_LEVEL_ROOM_MASK, words - written);
    if (count > 0) {
      words_write(&CIPHER_DIN, (const uint8_t *)in + 4 * written, count);
      written += count;
    }
    count = level >> CIPHER_LEVEL_READY_SHIFT;
    words_read((uint8_t *)out + 4 * read, &CIPHER_DOUT, count);
    read += count;
  }
}

void hash_start(enum hash hash) { HASH_CR = HASH_CR_START | (hash == HASH_SHA1 ? HASH_CR_SHA1 : 0); }

void hmac_start(enum hash hash, const void *key, size_t key_size) {
  HASH_CR = HASH_CR_START | HASH_CR_HMAC | (hash == HASH_SHA1 ? HASH_CR_SHA1 : 0);
  hash_add(key, key_size);
  HASH_CR |= HASH_CR_KEYEND;
}

void hash_add(const void *data, size_t size) {
  const uint8_t *at = data;
  while (size > 0) {
    size_t count = least(HASH_LEVEL, size);
    if (count >= 4 && ((uintptr_t)at & 3) == 0) {
      count &= ~3;
      words_write(&HASH_DIN, at, count / 4);
    } else if (count > 0) {
      count = 1;
      *(volatile uint8_t *)HASH_DIN_ADDRESS = *at;
    }
    at += count;
    size -= count;
  }
}

size_t hash_finish(uint8_t digest[HASH_LONGEST]) {
  HASH_CR |= HASH_CR_FINISH;
  while (HASH_SR & HASH_SR_BUSY) {
  }
  size_t size = HASH_CR & HASH_CR_SHA1 ? 20 : 16;
  for (size_t i = 0; i < size / 4; i++) {
    put_word(digest + 4 * i, (&HASH_DIGEST0)[i], 4);
  }
  return size;
}

static bool set_number(int index, struct number number) {
  for (; number.size > DH_BYTES; number.size--) {
    if (*number.bytes++ != 0) {
      return false;
    }
  }
  size_t zeros = DH_BYTES - number.size;
  for (size_t i = 0; i < DH_BYTES; i++) {
    DH_NUMBER(index)[i] = i < zeros ? 0 : number.bytes[i - zeros];
  }
  return true;
}

bool modexp(uint8_t *result, struct number base, struct number exponent, struct number modulus) {
  if (!set_number(DH_BASE, base) || !set_number(DH_EXPONENT, exponent) ||
      !set_number(DH_MODULUS, modulus)) {
    return false;
  }
  DH_CR = DH_CR_START;
  while (DH_SR & DH_SR_BUSY) {
  }
  for (size_t left = modulus.size; left > 0; left--) {
    *result++ = left > DH_BYTES ? 0 : DH_NUMBER(DH_RESULT)[DH_BYTES - left];
  }
  return !(DH_SR & DH_SR_ERR);
}
