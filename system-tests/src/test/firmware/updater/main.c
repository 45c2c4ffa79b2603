/*
 * Boots from flash and prints its RELEASE. The host may then send a new image, the vector table and
 * then the code, which it writes over itself before it resets.
 */
#include "exif.h"
#include "flash.h"
#include "print.h"
#include "system.h"
#include "uart.h"

#define CODE 0xC0000
#define VECTORS 0xFFC00
#define VECTORS_SIZE 1024

static uint8_t image[16384];

/* Nothing in flash may run from the first erase on, so not even system_reset. */
IN_RAM static void install(const struct flash *flash, size_t size) {
  flash_erase(flash, CODE);
  flash_program(flash, CODE, image + VECTORS_SIZE, size - VECTORS_SIZE);
  flash_erase(flash, VECTORS);
  flash_program(flash, VECTORS, image, VECTORS_SIZE);
  STCR &= ~STCR_SRST;
  for (;;) {
  }
}

/* Hot enough to be compiled, and different in each version at the same address. */
__attribute__((noinline)) static unsigned sum(void) {
  volatile unsigned total = 0;
  for (int i = 0; i < 100000; i++) {
    total += RELEASE;
  }
  return total;
}

int main(void) {
  struct flash flash;
  if (!flash_open(&flash, CODE, BOOT_FLASH_BITS)) {
    return 1;
  }
  print("version %d, sum %u\n", RELEASE, sum());
  exif_init(16);
  size_t size = 0;
  while (exif_poll_register() < 0) {
    size += exif_receive(image + size, sizeof image - size);
  }
  size += exif_receive_rest(image + size, sizeof image - size);
  if (size > VECTORS_SIZE) {
    install(&flash, size);
  }
  return 0;
}
