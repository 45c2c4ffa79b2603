#include "system.h"

#include <stddef.h>

#include "irq.h"
#include "uart.h"

#define CONSOLE_BAUD 115200
#define HOST_EXIT 1
#define SOURCE_PLL 2
#define STCR_AWAKE (STCR_SRST | STCR_OSCD2 | STCR_OSCD1)

extern uint32_t __data_load[], __data_start[], __data_end[], __bss_start[], __bss_end[];
int main(void);

/* The time-base timer measures the PLL's lock time: 4,096 cycles, half a millisecond. */
static void await_pll(void) {
  CTBR = 0xA5;
  CTBR = 0x5A;
  TBCR = TBCR_TBC(1) | TBCR_SYNCS;
  while (!(TBCR & TBCR_TBIF)) {
  }
}

static void start_clocks(void) {
  /* A software reset leaves the PLL selected, and then it must not be touched. */
  if ((CLKR & CLKR_CLKS_MASK) == CLKR_CLKS(SOURCE_PLL)) {
    return;
  }
  CLKR = CLKR_PLL1S(1) | CLKR_PLL1EN;
  await_pll();
  DIVR0 = DIVR0_B(0) | DIVR0_P(1);
  DIVR1 = DIVR1_T(0);
  CLKR = CLKR_PLL1S(1) | CLKR_PLL1EN | CLKR_CLKS(SOURCE_PLL);
}

/* start.S comes here once there is a stack. */
_Noreturn void system_start(void) {
  start_clocks();
  ICHCR = ICHCR_ELKR | ICHCR_FLSH | ICHCR_ENAB;
  const uint32_t *from = __data_load;
  for (uint32_t *to = __data_start; to < __data_end; to++) {
    *to = *from++;
  }
  for (uint32_t *to = __bss_start; to < __bss_end; to++) {
    *to = 0;
  }
  uart_init(0, CONSOLE_BAUD);
  irq_enable();
  system_exit(main());
}

/* The chip needs exactly this sequence (MB91403 manual 1.5.5.2). */
void system_sleep(void) {
  uint32_t value = STCR_AWAKE | STCR_SLEEP;
  __asm__ volatile("stb %0, @%1\n\tldub @%1, %0\n\tldub @%1, %0\n\tnop\n\tnop\n\tnop\n\tnop\n\tnop"
                   : "+&r"(value)
                   : "r"(STCR_ADDRESS)
                   : "memory");
}

void system_reset(void) {
  STCR = STCR_AWAKE & ~STCR_SRST;
  for (;;) {
  }
}

void system_exit(int status) {
  uart_flush(0);
  irq_disable();
  __asm__ volatile("mov %0, r4\n\tldi:8 %1, r0\n\tint #10" : : "r"(status), "i"(HOST_EXIT) : "r4");
  for (;;) {
  }
}
