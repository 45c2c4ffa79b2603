#include "uart.h"

#include "system.h"

#define OF(reg) CHANNEL_REGISTER(reg##0, reg##1, channel)
#define ERRORS (SSR0_PE | SSR0_ORE | SSR0_FRE)

void uart_init(int channel, uint32_t baud) {
  /* A sixteenth of a bit lasts 2n + 2 cycles, or 2n + 3 with UCC1. */
  uint32_t cycles = (PERIPHERAL_HZ / 16 + baud / 2) / baud;
  OF(SCR) = 0;
  OF(UTIMC) = UTIMC0_UTCR;
  OF(UTIMR) = cycles / 2 - 1;
  OF(UTIMC) = (cycles & 1 ? UTIMC0_UCC1 : 0) | UTIMC0_UTST | UTIMC0_UTCR;
  OF(SMR) = SMR0_ONES_MASK;
  OF(SCR) = SCR0_CL | SCR0_REC | SCR0_TXE;
}

void uart_put(int channel, uint8_t byte) {
  uart_flush(channel);
  OF(SODR) = byte;
}

void uart_flush(int channel) {
  while (!(OF(SSR) & SSR0_TDRE)) {
  }
}

/* Enables the receiver at its first use, so firmware that never reads does not consume input. */
static void listen(int channel) {
  if (!(OF(SCR) & SCR0_RXE)) {
    OF(SCR) |= SCR0_RXE;
  }
}

int uart_poll(int channel) {
  listen(channel);
  uint8_t status = OF(SSR);
  if (!(status & SSR0_RDRF)) {
    return -1;
  }
  uint8_t byte = OF(SIDR);
  if (status & ERRORS) {
    OF(SCR) &= ~SCR0_REC;
    return -1;
  }
  return byte;
}

uint8_t uart_get(int channel) {
  int byte;
  while ((byte = uart_poll(channel)) < 0) {
  }
  return byte;
}

void uart_interrupt_on_receive(int channel) {
  listen(channel);
  OF(SSR) |= SSR0_RIE;
}
