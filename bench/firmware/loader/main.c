/*
 * A boot loader that never finds anything to boot, and so spends its time waiting awake in all the
 * usual ways. Each round prints how often it went round its loops, which depends on exact timing.
 */
#include "irq.h"
#include "print.h"
#include "system.h"
#include "timer.h"
#include "uart.h"

#define TICK_HZ 100
#define COUNTS_PER_MS (PERIPHERAL_HZ / 32 / 1000)
#define NO_INLINE __attribute__((noinline))

static volatile uint32_t ticks;
static uint32_t spins;

static void tick(void) {
  timer_clear(0);
  ticks++;
}

static NO_INLINE uint32_t get_ticks(void) {
  bool enabled = irq_disable();
  uint32_t now = ticks;
  irq_restore(enabled);
  return now;
}

/* Extends timer 1's free-running count to 32 bits. */
static NO_INLINE uint32_t get_counts(void) {
  static uint32_t total;
  static uint16_t last;
  uint16_t now = TMR1;
  total += last >= now ? last - now : last + 0x10000 - now;
  last = now;
  return total;
}

static NO_INLINE bool key_pressed(void) { return SSR0 & SSR0_RDRF; }

static void await_key_for_ms(uint32_t ms) {
  uint32_t start = get_counts();
  while (!key_pressed() && (get_counts() - start) / COUNTS_PER_MS < ms) {
  }
}

static void await_key_for_tries(uint32_t tries) {
  while (!(SSR0 & SSR0_RDRF) && --tries != 0) {
  }
}

static void delay_counts(uint16_t counts) {
  uint16_t start = TMR1;
  while ((uint16_t)(start - TMR1) < counts) {
    spins++;
  }
}

static void delay_ticks(uint32_t count) {
  uint32_t start = ticks;
  while (ticks - start < count) {
    spins++;
  }
}

static void delay_ticks_by_call(uint32_t count) {
  uint32_t start = get_ticks();
  while (get_ticks() - start < count) {
    spins++;
  }
}

static void delay_in_register(uint32_t count) {
  while (count-- > 0) {
    __asm__ volatile("nop");
  }
}

static __attribute__((optimize("O0"))) NO_INLINE void delay_on_stack(int count) {
  for (int i = 0; i < count; i++) {
  }
}

int main(void) {
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_HIGHEST, tick);
  timer_start(0, TICK_HZ);
  TMRLR1 = 0xFFFF;
  TMCSR1 = TMCSR0_CSL(2) | TMCSR0_RELD | TMCSR0_CNTE | TMCSR0_TRG;
  SCR0 |= SCR0_RXE;
  for (unsigned round = 1;; round++) {
    print("Press a key to stop the boot");
    await_key_for_ms(200);
    await_key_for_tries(500000);
    for (int sector = 0; sector < 20; sector++) {
      uart_put(0, '.');
      delay_us(2000);
      delay_counts(3 * COUNTS_PER_MS);
      delay_in_register(30000);
      delay_on_stack(10000);
    }
    delay_ticks(15);
    delay_ticks_by_call(15);
    print("\nround %u: no image after %u spins, at count %u\n", round, spins, get_counts());
  }
}
