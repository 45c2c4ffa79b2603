/* For drivers that move bytes through 32-bit registers. */
#ifndef KIT_WORDS_H
#define KIT_WORDS_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) word;

static inline uint32_t word_at(const uint8_t *bytes) {
  return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* Stores the first bytes of a word. */
static inline void put_word(uint8_t *bytes, uint32_t value, size_t size) {
  for (; size > 0; size--, value <<= 8) {
    *bytes++ = value >> 24;
  }
}

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* These access one register repeatedly. The bytes may have any alignment. */
void words_write(volatile uint32_t *to, const void *from, size_t count);
void words_read(void *to, const volatile uint32_t *from, size_t count);

#endif
