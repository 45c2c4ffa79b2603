/* Waits that time out, and error paths with more code than the way forward has. */
#include "board.h"

__attribute__((noinline)) static void print_hex(unsigned value) {
  for (int shift = 28; shift >= 0; shift -= 4) {
    char digit[2] = {"0123456789abcdef"[value >> shift & 15], 0};
    print(digit);
  }
}

__attribute__((noinline)) static void stop(const char *why, unsigned value) {
  print(why);
  print_hex(value);
  print(" ");
  print_hex(R32(0x03000ff0));
  halt("\n");
}

__attribute__((noinline)) static int wait_for(volatile unsigned *at, unsigned mask, int tries) {
  while (tries--) {
    if (*at & mask) return 1;
  }
  return 0;
}

int main(void) {
  if (!wait_for(&R32(0x03000000), 0x100, 1000)) stop("pll timeout ", 1);
  if (!wait_for(&R32(0x03000004), 0x2, 2000000)) stop("E", 2);
  if (!wait_for(&R32(0x03000008), 0x10000, 50)) print("going on without the codec\n");
  unsigned id = R16(0x0300000c);
  for (volatile int i = 0; i < 300000; i++) {
  }
  R8(0x03000010) = 1;
  for (;;) {
    unsigned status = R8(0x03000011);
    if (status & 0x80) stop("device error ", status);
    if (status & 0x01) break;
  }
  if (R8(0x03000012) & 4) stop("overheated ", 0);
  if ((R16(0x0300000e) & 0xfff0) != 0x9110) stop("chip? ", id);
  halt("all up\n");
}
