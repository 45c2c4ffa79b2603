/* Interrupts. A handler is a plain C function, and must clear its device's request. */
#ifndef KIT_IRQ_H
#define KIT_IRQ_H

#include <stdbool.h>

/* Vector numbers (manual Appendix B). Add the channel to those that end in 0. */
enum {
  IRQ_NMI = 15,
  IRQ_LAN = 16,
  IRQ_CRYPTO = 17,
  IRQ_HOST_INTERFACE = 19,
  IRQ_I2C = 20,
  IRQ_GPIO = 21,
  IRQ_INT6 = 22,
  IRQ_INT7 = 23,
  IRQ_TIMER0 = 24,
  IRQ_UART_RX0 = 27,
  IRQ_UART_TX0 = 29,
  IRQ_DMA0 = 31,
  IRQ_UTIMER0 = 45,
  IRQ_TIME_BASE = 47,
  IRQ_DELAYED = 63,
};

enum { IRQ_LEVEL_HIGHEST = 16, IRQ_LEVEL_LOWEST = 30, IRQ_LEVEL_OFF = 31 };

enum irq_sense { IRQ_LOW, IRQ_HIGH, IRQ_RISING, IRQ_FALLING };

/* Sets a vector's handler and level. A handler is interrupted only by a lower level number. */
void irq_attach(int vector, int level, void (*handler)(void));

/*
 * Enables the external interrupt for one of IRQ_LAN to IRQ_INT7. The on-chip blocks need
 * IRQ_HIGH. A handler clears its device first, then calls irq_external_clear.
 */
void irq_external_enable(int vector, enum irq_sense sense);
void irq_external_disable(int vector);
void irq_external_clear(int vector);

static inline void irq_enable(void) { __asm__ volatile("orccr #0x10" : : : "memory"); }

/* Returns whether interrupts were enabled, for irq_restore. */
static inline bool irq_disable(void) {
  unsigned ps;
  __asm__ volatile("mov ps, %0\n\tandccr #0xEF" : "=r"(ps) : : "memory");
  return ps & 0x10;
}

static inline void irq_restore(bool enabled) {
  if (enabled) {
    irq_enable();
  }
}

#endif
