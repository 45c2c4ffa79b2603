/* The engines' jobs in plain C, written as a careful programmer would: tables, but no unrolling. */
#ifndef PLAIN_H
#define PLAIN_H

#include <stddef.h>
#include <stdint.h>

/* Builds the tables. */
void des_init(void);
void aes_init(void);

/* These encrypt words in place, in CBC mode from an IV of zeros. */
void des_set_key(int which, const uint32_t key[2]);
void des_encrypt(uint32_t *data, size_t words, int keys);
void aes_set_key(const uint32_t *key, int words);
void aes_encrypt(uint32_t *data, size_t words);

/* The message is whole blocks of 16 words. */
void md5(const uint32_t *data, size_t words, uint32_t digest[4]);
void sha1(const uint32_t *data, size_t words, uint32_t digest[5]);

/* Numbers are big-endian words. The modulus is odd, has its top bit set, and exceeds the base. */
void power(uint32_t *result, const uint32_t *base, const uint32_t *exponent, const uint32_t *modulus,
           int words);

static inline uint32_t rotate_left(uint32_t value, int by) { return value << by | value >> (32 - by); }

#endif
