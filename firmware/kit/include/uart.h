/* The two UARTs, polled, with 8 data bits and no parity. UART0 is ready when main starts. */
#ifndef KIT_UART_H
#define KIT_UART_H

#include <stdint.h>

/* Uses the U-timer of the same number as the baud clock. */
void uart_init(int channel, uint32_t baud);

void uart_put(int channel, uint8_t byte);

/* Waits until the last byte has moved to the shift register. */
void uart_flush(int channel);

/* The byte that has arrived, or -1. */
int uart_poll(int channel);

/* Waits for a byte. */
uint8_t uart_get(int channel);

/* Raises IRQ_UART_RX0 + channel while a byte waits. The handler clears it with uart_poll. */
void uart_interrupt_on_receive(int channel);

#endif
