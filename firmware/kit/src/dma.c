#include "dma.h"

#include "system.h"

#define OF(reg) CHANNEL_REGISTER(reg##0, reg##1, channel)
#define BURST 1
#define WORDS 2

void dma_copy(int channel, volatile void *to, const volatile void *from, uint32_t words) {
  __asm__ volatile("" : : : "memory");
  DMACR |= DMACR_DMAE;
  OF(DMASA) = (uint32_t)from;
  OF(DMADA) = (uint32_t)to;
  OF(DMACB) = DMACB0_MOD(BURST) | DMACB0_WS(WORDS) | DMACB0_SASZ(4) | DMACB0_DASZ(4);
  OF(DMACA) = DMACA0_DENB | DMACA0_STRG | DMACA0_BLK(1) | DMACA0_DTC(words);
  while (OF(DMACA) & DMACA0_DENB) {
  }
  __asm__ volatile("" : : : "memory");
}
