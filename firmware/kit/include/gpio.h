/* The general-purpose pins. */
#ifndef KIT_GPIO_H
#define KIT_GPIO_H

#include <stdbool.h>

#define GPIO_PB(n) (n)
#define GPIO_PA(n) (32 + (n))

/* On the built-in boards, n is 0 or 1. An LED is lit, and a button pressed, when its pin is high. */
#define BOARD_LED(n) GPIO_PA(n)
#define BOARD_BUTTON(n) GPIO_PA(2 + (n))

/*
 * Both take a port B pin from the External IF: PB0 to PB7 leave that 8 bits wide, and the others
 * switch it off.
 */
void gpio_output(int pin);
void gpio_input(int pin);

void gpio_write(int pin, bool high);

/* On port A, this also clears a change that has not been handled yet. */
bool gpio_read(int pin);

/* Calls the handler, at the lowest interrupt level, when an input of port A changes. */
void gpio_on_change(void (*handler)(unsigned port_a_levels));

#endif
