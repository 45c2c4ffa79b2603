#include "irq.h"

#include "mb91403.h"

#define FIRST_MASKABLE 16

/* By vector, for the stubs in vectors.S. */
void (*irq_handlers[IRQ_DELAYED + 1])(void);

void irq_attach(int vector, int level, void (*handler)(void)) {
  irq_handlers[vector] = handler;
  __asm__ volatile("" : : : "memory");
  if (vector >= FIRST_MASKABLE) {
    ((volatile uint8_t *)ICR00_ADDRESS)[vector - FIRST_MASKABLE] = level;
  }
}

/* The order is the manual's (core manual 6.2.5); any other can raise a false request. */
void irq_external_enable(int vector, enum irq_sense sense) {
  int pin = vector - FIRST_MASKABLE;
  bool enabled = irq_disable();
  irq_external_disable(vector);
  ELVR = (ELVR & ~(3 << 2 * pin)) | sense << 2 * pin;
  irq_external_clear(vector);
  ENIR |= 1 << pin;
  irq_restore(enabled);
}

void irq_external_disable(int vector) {
  bool enabled = irq_disable();
  ENIR &= ~(1 << (vector - FIRST_MASKABLE));
  irq_restore(enabled);
}

void irq_external_clear(int vector) { EIRR = ~(1 << (vector - FIRST_MASKABLE)); }
