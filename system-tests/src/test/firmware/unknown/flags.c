/* Flags that must rise or fall, states in order, and IDs, in registers of every width. */
#include "board.h"

__attribute__((noinline)) static unsigned state(void) { return R32(0x03000100) >> 8 & 0x3f; }

__attribute__((noinline)) static void wait_for(volatile unsigned short *at, int mask, int value) {
  while ((*at & mask) != value) {
  }
}

int main(void) {
  while (!(R8(0x03000002) & 0x20)) {
  }
  R16(0x0900) = 0x8001;
  while (R16(0x0900) & 0x8000) {
  }
  __asm__ volatile("1: btsth #4,@%0\n beq 1b\n2: btstl #2,@%0\n beq 2b" : : "r"(0xa0));
  while ((int)R32(0xf0000010) >= 0) {
  }
  if (R32(0x03000010) != 0x4d423931) return 1;
  if ((R8(0x03000020) << 8 | R8(0x03000021)) != 0x1234) return 2;
  if (R8(0x03000022) & 1) return 3;
  while (state() != 1) {
  }
  R32(0x03000104) = 4;
  while (state() != 2) {
  }
  for (int step = 3; step < 7; step++) wait_for(&R16(0x03000030), 0x0f0, step << 4);
  for (int i = 0; i < 40; i++) {
    wait_for(&R16(0x03000032), 4, 4);
    wait_for(&R16(0x03000032), 4, 0);
  }
  if (R16(0x03000040) < 3000 || R16(0x03000040) > 3600) return 4;
  print("all up\n");
  return 0;
}
