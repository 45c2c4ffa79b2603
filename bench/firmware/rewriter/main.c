/* Writes a new function into RAM, runs it until it is hot, checks it, and starts again. */
#include "system.h"

#define SLOTS 64
#define ADDS 30
#define CALLS 5000

#define ADDN_TO_R4(n) (0xA004 | (n) << 4)
#define RET 0x9720

static volatile uint16_t code[SLOTS][ADDS + 2];

int main(void) {
  for (uint32_t round = 0, seed = 1;; round++) {
    volatile uint16_t *function = code[round % SLOTS];
    uint32_t step = 0;
    for (int i = 0; i < ADDS; i++) {
      seed = seed * 1664525 + 1013904223;
      function[i] = ADDN_TO_R4(seed >> 28);
      step += seed >> 28;
    }
    function[ADDS] = RET;
    uint32_t sum = 0;
    for (int call = 0; call < CALLS; call++) {
      sum = ((uint32_t(*)(uint32_t))function)(sum);
    }
    if (sum != step * CALLS) {
      return 1;
    }
  }
}
