/* Sleeps between 100 Hz ticks for SECONDS seconds, and prints a dot at the start and after each. */
#include "irq.h"
#include "system.h"
#include "timer.h"
#include "uart.h"

#define TICK_HZ 100

static volatile uint32_t ticks;

static void tick(void) {
  timer_clear(0);
  ticks++;
}

int main(void) {
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_HIGHEST, tick);
  timer_start(0, TICK_HZ);
  for (uint32_t second = 0; second <= SECONDS; second++) {
    while (ticks < second * TICK_HZ) {
      system_sleep();
    }
    uart_put(0, '.');
  }
  return 0;
}
