/*
 * A NOR flash with the AMD command set. While it is busy it cannot be read, so these functions run
 * from RAM with interrupts off, and firmware can use them on the flash that it booted from.
 */
#ifndef KIT_FLASH_H
#define KIT_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* This structure must be in RAM, because it is read while the flash is busy. */
struct flash {
  uintptr_t base;
  int width;
  size_t size;
};

/* Where the board mb91403-expanded has its 16-bit flash, on CS6. */
#define BOARD_FLASH 0x02000000

/* Enables chip select 6 or 7 for a flash of 8 or 16 bits. The size is a power of two. */
void flash_map(int chip_select, uintptr_t base, size_t size, int bits);

/* Asks the part at this address for its CFI table. False unless it has the AMD command set. */
bool flash_open(struct flash *flash, uintptr_t base, int bits);

/* Erases the sector that holds the address. */
bool flash_erase(const struct flash *flash, uintptr_t address);

/* Programming only clears bits. The data must not be in this flash. */
bool flash_program(const struct flash *flash, uintptr_t address, const void *data, size_t size);

#endif
