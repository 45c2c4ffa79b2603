/*
 * Sorts, checksums and sieves without end; with TICK_HZ defined, under a timer interrupt, and with
 * CACHE_OFF, uncached.
 */
#include "irq.h"
#include "system.h"
#include "timer.h"

#define ITEMS 2048

static uint32_t items[ITEMS];
static uint8_t composite[4 * ITEMS];
static volatile uint32_t result;

static void shuffle(void) {
  static uint32_t seed = 1;
  for (int i = 0; i < ITEMS; i++) {
    items[i] = seed = seed * 1664525 + 1013904223;
  }
}

static void sort(uint32_t *low, uint32_t *high) {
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

static uint32_t checksum(void) {
  uint32_t crc = ~0u;
  for (int i = 0; i < ITEMS; i++) {
    crc ^= items[i];
    for (int bit = 0; bit < 8; bit++) {
      crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
  }
  return crc;
}

static uint32_t sieve(void) {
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
static volatile uint32_t ticks;

static void tick(void) {
  timer_clear(0);
  ticks++;
}
#endif

int main(void) {
#ifdef CACHE_OFF
  ICHCR = 0;
#endif
#ifdef TICK_HZ
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_HIGHEST, tick);
  timer_start(0, TICK_HZ);
#endif
  for (;;) {
    shuffle();
    sort(items, items + ITEMS - 1);
    result = checksum() + sieve();
  }
}
