/*
 * The cipher, hash and DH engines. Their registers are frsim's own design (docs/crypto.md), so these
 * drivers will not work on a real chip. Each engine does one job at a time. Word-aligned data is
 * fastest, but any alignment works.
 */
#ifndef KIT_CRYPTO_H
#define KIT_CRYPTO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum cipher { CIPHER_DES, CIPHER_3DES, CIPHER_AES };
enum cipher_direction { CIPHER_ENCRYPT, CIPHER_DECRYPT };

static inline size_t cipher_block_size(enum cipher cipher) { return cipher == CIPHER_AES ? 16 : 8; }

/*
 * Starts a stream: in CBC mode from an IV of one block, or in ECB mode if that is null. Returns false
 * unless the key has 8 bytes for DES, 16 or 24 for 3DES, or 16, 24 or 32 for AES.
 */
bool cipher_start(enum cipher cipher, enum cipher_direction direction, const void *key,
                  size_t key_size, const void *iv);

/* Processes the next whole blocks of the stream. Input and output may be the same buffer. */
void cipher_run(void *out, const void *in, size_t size);

enum hash { HASH_MD5, HASH_SHA1 };
enum { HASH_LONGEST = 20 };

void hash_start(enum hash hash);
void hmac_start(enum hash hash, const void *key, size_t key_size);
void hash_add(const void *data, size_t size);

/* Finishes a hash or an HMAC, and returns the digest's size: 16 or 20. */
size_t hash_finish(uint8_t digest[HASH_LONGEST]);

/* A big-endian number. */
struct number {
  const uint8_t *bytes;
  size_t size;
};

/* The result has the modulus's size. False if that is zero, or a number needs over 1,024 bits. */
bool modexp(uint8_t *result, struct number base, struct number exponent, struct number modulus);

#endif
