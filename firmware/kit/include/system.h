/* Clocks, sleep, reset and exit. By the time main runs, the chip is at full speed. */
#ifndef KIT_SYSTEM_H
#define KIT_SYSTEM_H

#include "mb91403.h"

/* From a 16.5 MHz crystal, doubled by the PLL. */
#define CPU_HZ 33000000u
#define BUS_HZ 33000000u
#define PERIPHERAL_HZ 16500000u

/* A channel's register, given that register in channels 0 and 1. */
#define CHANNEL_REGISTER(first, second, channel) \
  (*(__typeof__(&first))(first##_ADDRESS + (channel) * (second##_ADDRESS - first##_ADDRESS)))

/* Places a variable in the CPU's own 8 KiB of RAM, or where a reset leaves it. Neither is cleared. */
#define IN_DRAM __attribute__((section(".dram")))
#define NOT_CLEARED __attribute__((section(".noinit")))

/* Places a function in RAM. */
#define IN_RAM __attribute__((section(".ramtext"), noinline))

/* Stops the CPU until an interrupt has been handled. Interrupts must be enabled. */
void system_sleep(void);

_Noreturn void system_reset(void);

/* Ends frsim with this status, as returning from main does. A real chip stays here. */
_Noreturn void system_exit(int status);

#endif
