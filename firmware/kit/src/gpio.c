#include "gpio.h"

#include "irq.h"
#include "mb91403.h"

#define SEL_8_BITS 1
#define SEL_PORT_B 2

static void (*change_handler)(unsigned port_a_levels);

/* What was last written to ports B and A. Reading port A back would clear its interrupt. */
static uint32_t latches[2];

static bool is_port_a(int pin) { return pin >= GPIO_PA(0); }
static uint32_t mask(int pin) { return 1u << (pin & 31); }

static void set_direction(int pin, bool output) {
  volatile uint32_t *control = is_port_a(pin) ? &PACR : &PBCR;
  bool enabled = irq_disable();
  *control = output ? *control | mask(pin) : *control & ~mask(pin);
  uint32_t needed = is_port_a(pin) ? 0 : EXIFCR_SEL(pin < 8 ? SEL_8_BITS : SEL_PORT_B);
  if ((EXIFCR & EXIFCR_SEL_MASK) < needed) {
    EXIFCR = (EXIFCR & ~EXIFCR_SEL_MASK) | needed;
  }
  irq_restore(enabled);
}

void gpio_output(int pin) { set_direction(pin, true); }

void gpio_input(int pin) { set_direction(pin, false); }

void gpio_write(int pin, bool high) {
  uint32_t *latch = &latches[is_port_a(pin)];
  bool enabled = irq_disable();
  *latch = high ? *latch | mask(pin) : *latch & ~mask(pin);
  *(is_port_a(pin) ? &PADR : &PBDR) = *latch;
  irq_restore(enabled);
}

bool gpio_read(int pin) { return (is_port_a(pin) ? PADR : PBDR) & mask(pin); }

static void changed(void) {
  unsigned levels = PADR;
  irq_external_clear(IRQ_GPIO);
  change_handler(levels);
}

void gpio_on_change(void (*handler)(unsigned port_a_levels)) {
  change_handler = handler;
  irq_attach(IRQ_GPIO, IRQ_LEVEL_LOWEST, changed);
  irq_external_enable(IRQ_GPIO, IRQ_HIGH);
  PACR |= PACR_INTEN;
}
