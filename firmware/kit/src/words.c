#include "words.h"

#include <stdbool.h>

/* Aligned data moves this many words in each iteration, as loop overhead would halve the speed. */
#define TURN 16
#define REPEAT ".rept 16\n\t"

static bool is_aligned(const void *bytes) { return ((uintptr_t)bytes & 3) == 0; }

void words_write(volatile uint32_t *to, const void *from, size_t count) {
  const uint8_t *at = from;
  for (; is_aligned(from) && count >= TURN; count -= TURN) {
    __asm__ volatile(REPEAT "ld @%0, r0\n\taddn #4, %0\n\tst r0, @%1\n\t.endr"
                     : "+&r"(at)
                     : "r"(to)
                     : "memory");
  }
  for (; count > 0; count--, at += 4) {
    *to = is_aligned(from) ? *(const word *)at : word_at(at);
  }
}

void words_read(void *to, const volatile uint32_t *from, size_t count) {
  uint8_t *at = to;
  for (; is_aligned(to) && count >= TURN; count -= TURN) {
    __asm__ volatile(REPEAT "ld @%1, r0\n\tst r0, @%0\n\taddn #4, %0\n\t.endr"
                     : "+&r"(at)
                     : "r"(from)
                     : "memory");
  }
  for (; count > 0; count--, at += 4) {
    if (is_aligned(to)) {
      *(word *)at = *from;
    } else {
      put_word(at, *from, 4);
    }
  }
}
