/* RAM, a free-running timer and a tick interrupt that no built-in board has. */
#define STACK 0x00a08000
#include "board.h"

extern char bss_start[], bss_end[];
volatile int ticks;
static volatile char buffer[20000];

void tick(void);
__asm__(".text\ntick: st r0,@-r15\n st r1,@-r15\n"
        "ldi:32 #ticks,r1\n ld @r1,r0\n add #1,r0\n st r0,@r1\n"
        "ld @r15+,r1\n ld @r15+,r0\n reti\n");
__attribute__((used, section(".v40"))) static void (*const vector)(void) = tick;

static void delay(unsigned short counts) {
  unsigned short start = R16(0x03000200);
  while ((unsigned short)(R16(0x03000200) - start) < counts) {
  }
}

int main(void) {
  for (volatile char *at = bss_start; at < bss_end; at++) *at = 0;
  buffer[19000] = 5;
  delay(20000);
  if (buffer[19000] != 5) return 1;
  R8(0x440 + 40 - 16) = 20;
  __asm__ volatile("stilm #31\n orccr #0x10");
  while (ticks < 20) {
  }
  print("all up\n");
  for (;;) {
    if (R8(0x03000300) & 1) halt("fatal: power is failing\n");
    buffer[0]++;
  }
}
