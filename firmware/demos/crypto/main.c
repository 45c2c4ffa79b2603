/*
 * A console for the crypto engines on UART0: one answer for each line, with no prompt and no echo.
 * It alternates between the UART's two interrupts, and sleeps in between.
 */
#include "commands.h"
#include "irq.h"
#include "system.h"
#include "uart.h"

static char line[LONGEST_LINE + 1];
static unsigned length;
static const char *fault;
static const char *unsent;

static void listen_for(uint8_t interrupt) { SSR0 = (SSR0 & ~(SSR0_RIE | SSR0_TIE)) | interrupt; }

static void end_line(void) {
  line[length] = '\0';
  unsent = fault ? fault : answer(line);
  if (!unsent) {
    system_exit(0);
  }
  length = 0;
  fault = 0;
  listen_for(SSR0_TIE);
}

/* A line ends with CR, LF or both. */
static void on_received(void) {
  static int previous;
  int c = uart_poll(0);
  if (c < 0) {
    return;
  } else if (c == '\r' || c == '\n') {
    if (c == '\r' || previous != '\r') {
      end_line();
    }
  } else if (length == LONGEST_LINE) {
    fault = "error: the line is longer than 4096 characters";
  } else if (c == '\0' || c > '~') {
    fault = "error: the line is not plain ASCII text";
  } else {
    line[length++] = c;
  }
  previous = c;
}

static void on_room_to_send(void) {
  if (*unsent) {
    uart_put(0, *unsent++);
  } else {
    uart_put(0, '\n');
    listen_for(SSR0_RIE);
  }
}

int main(void) {
  irq_attach(IRQ_UART_RX0, IRQ_LEVEL_LOWEST, on_received);
  irq_attach(IRQ_UART_TX0, IRQ_LEVEL_LOWEST, on_room_to_send);
  uart_interrupt_on_receive(0);
  for (;;) {
    system_sleep();
  }
}
