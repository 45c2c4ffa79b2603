#include "timer.h"

#include "system.h"

#define OF(reg) CHANNEL_REGISTER(reg##0, reg##1, channel)
#define LONGEST_COUNT 0x10000
#define SLOWEST_CLOCK 2
#define LONGEST_DELAY_US 1000

/* Picks the fastest of the clocks (1/2, 1/8, 1/32) at which the count fits. */
static void start(int channel, uint32_t cycles, uint16_t flags) {
  uint32_t count = cycles / 2;
  int clock = 0;
  for (; count > LONGEST_COUNT && clock < SLOWEST_CLOCK; clock++) {
    count /= 4;
  }
  timer_stop(channel);
  OF(TMRLR) = count ? count - 1 : 0;
  OF(TMCSR) = TMCSR0_CSL(clock) | flags | TMCSR0_CNTE | TMCSR0_TRG;
}

void timer_start(int channel, uint32_t hertz) {
  start(channel, PERIPHERAL_HZ / hertz, TMCSR0_RELD | TMCSR0_INTE);
}

void timer_clear(int channel) { OF(TMCSR) &= ~TMCSR0_UF; }

void timer_stop(int channel) { OF(TMCSR) &= ~(TMCSR0_CNTE | TMCSR0_UF); }

void delay_us(uint32_t microseconds) {
  while (microseconds > 0) {
    uint32_t part = microseconds < LONGEST_DELAY_US ? microseconds : LONGEST_DELAY_US;
    start(2, part * (PERIPHERAL_HZ / 1000) / 1000, 0);
    while (!(TMCSR2 & TMCSR2_UF)) {
    }
    microseconds -= part;
  }
}
