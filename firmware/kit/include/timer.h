/* The three reload timers. */
#ifndef KIT_TIMER_H
#define KIT_TIMER_H

#include <stdint.h>

/* Raises IRQ_TIMER0 + channel periodically, at 8 Hz or more. The handler calls timer_clear. */
void timer_start(int channel, uint32_t hertz);
void timer_clear(int channel);
void timer_stop(int channel);

/* Busy-waits, using timer 2. */
void delay_us(uint32_t microseconds);

#endif
