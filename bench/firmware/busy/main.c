/*
 * Sorts, checksums and sieves without end, and now and then prints the result. With TICK_HZ defined
 * it runs under a timer interrupt, and with CACHE_OFF uncached. With FROM_SDRAM its code, data and
 * stack are in the SDRAM of the mb91403-expanded board.
 */
#include "irq.h"
#include "print.h"
#include "system.h"
#include "timer.h"

#define ITEMS 2048
#define ROUNDS_PER_LINE 1024

#ifdef FROM_SDRAM
#define CODE __attribute__((section(".sdram_text")))
#define DATA __attribute__((section(".sdram_data")))
#define SDRAM_END 0x04800000
#else
#define CODE
#define DATA
#endif

static DATA uint32_t items[ITEMS];
static DATA uint8_t composite[4 * ITEMS];

static CODE void shuffle(void) {
  static DATA uint32_t seed = 1;
  for (int i = 0; i < ITEMS; i++) {
    items[i] = seed = seed * 1664525 + 1013904223;
  }
}

static CODE void sort(uint32_t *low, uint32_t *high) {
  if (low >= high) {
    return;
  }
  uint32_t pivot = low[(high - low) / 2], *left = low, *right = high;
  while (left <= right) {
    while (*left < pivot) {
      left++;
    }
    while (*right > pivot) {
      right--;
    }
    if (left <= right) {
      uint32_t swapped = *left;
      *left++ = *right;
      *right-- = swapped;
    }
  }
  sort(low, right);
  sort(left, high);
}

static CODE uint32_t checksum(void) {
  uint32_t crc = ~0u;
  for (int i = 0; i < ITEMS; i++) {
    crc ^= items[i];
    for (int bit = 0; bit < 8; bit++) {
      crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
  }
  return crc;
}

static CODE uint32_t sieve(void) {
  uint32_t primes = 0;
  for (unsigned n = 0; n < sizeof composite; n++) {
    composite[n] = 0;
  }
  for (unsigned n = 2; n < sizeof composite; n++) {
    primes += !composite[n];
    for (unsigned multiple = 2 * n; !composite[n] && multiple < sizeof composite; multiple += n) {
      composite[multiple] = 1;
    }
  }
  return primes;
}

#ifdef TICK_HZ
static DATA volatile uint32_t ticks;

static CODE void tick(void) {
  timer_clear(0);
  ticks++;
}
#endif

static CODE __attribute__((noinline)) _Noreturn void work(void) {
  uint32_t result = 0;
  for (uint32_t round = 1;; round++) {
    shuffle();
    sort(items, items + ITEMS - 1);
    result += checksum() + sieve();
    if (round % ROUNDS_PER_LINE == 0) {
      print("%u: %08x\n", round, result);
    }
  }
}

#ifdef FROM_SDRAM
/* 16 bits wide, 4 banks that may all be open, a CAS latency of 2, and a refresh every 15.5 us. */
static void start_sdram(void) {
  ASR7 = 0x0400;
  ACR7 = 0x7528;
  AWR7 = 0x1149;
  MCRA = MCRA_BANK | MCRA_ABS(3);
  CSER |= 0x80;
  CHER |= 0x80;
  RCR = RCR_RRLD | RCR_RFINT(15) | RCR_PON | RCR_TRC(3);
}
#endif

int main(void) {
#ifdef CACHE_OFF
  ICHCR = 0;
#endif
#ifdef FROM_SDRAM
  start_sdram();
#endif
#ifdef TICK_HZ
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_HIGHEST, tick);
  timer_start(0, TICK_HZ);
#endif
#ifdef FROM_SDRAM
  __asm__ volatile("mov %0, r15\n\tjmp @%1" : : "r"(SDRAM_END - 16), "r"(work));
#endif
  work();
}
