#include "flash.h"

#include "irq.h"
#include "system.h"

/* Whatever an IN_RAM function calls must be inlined into it, at any level of optimization. */
#define INLINED static inline __attribute__((always_inline))

/* Byte offsets, which are the same at both widths. */
#define FIRST_KEY 0xAAA
#define SECOND_KEY 0x555
#define QUERY 0xAA
#define CFI(index) (2 * (index))

#define TOGGLE 0x40
#define TIME_EXCEEDED 0x20
#define AMD_COMMAND_SET 2

#define SMALLEST_AREA 0x10000
#define TWO_WAITS 0x2058

enum { SECTOR_ERASE = 0x30, ERASE = 0x80, ENTER_QUERY = 0x98, PROGRAM = 0xA0, RESET = 0xF0 };

INLINED void put(const struct flash *flash, uintptr_t address, unsigned value) {
  if (flash->width == 1) {
    *(volatile uint8_t *)address = value;
  } else {
    *(volatile uint16_t *)(address & ~1) = value;
  }
}

INLINED unsigned get(const struct flash *flash, uintptr_t address) {
  return flash->width == 1 ? *(volatile uint8_t *)address : *(volatile uint16_t *)(address & ~1);
}

INLINED void unlock(const struct flash *flash) {
  put(flash, flash->base + FIRST_KEY, 0xAA);
  put(flash, flash->base + SECOND_KEY, 0x55);
}

INLINED void command(const struct flash *flash, unsigned code) {
  unlock(flash);
  put(flash, flash->base + FIRST_KEY, code);
}

INLINED bool toggles(const struct flash *flash, uintptr_t address) {
  return (get(flash, address) ^ get(flash, address)) & TOGGLE;
}

INLINED bool finishes(const struct flash *flash, uintptr_t address) {
  while (toggles(flash, address)) {
    if (get(flash, address) & TIME_EXCEEDED && toggles(flash, address)) {
      put(flash, address, RESET);
      return false;
    }
  }
  return true;
}

void flash_map(int chip_select, uintptr_t base, size_t size, int bits) {
  int size_code = 0;
  while ((size_t)SMALLEST_AREA << size_code < size) {
    size_code++;
  }
  CSER &= ~(1 << chip_select);
  CHANNEL_REGISTER(ASR0, ASR1, chip_select) = base >> 16;
  CHANNEL_REGISTER(ACR0, ACR1, chip_select) = ACR0_ASZ(size_code) | ACR0_DBW(bits / 16) | ACR0_WREN;
  CHANNEL_REGISTER(AWR0, AWR1, chip_select) = TWO_WAITS;
  CSER |= 1 << chip_select;
}

IN_RAM bool flash_open(struct flash *flash, uintptr_t base, int bits) {
  flash->base = base;
  flash->width = bits >> 3;
  bool enabled = irq_disable();
  put(flash, base + QUERY, ENTER_QUERY);
  bool found = get(flash, base + CFI(0x10)) == 'Q' && get(flash, base + CFI(0x11)) == 'R' &&
               get(flash, base + CFI(0x12)) == 'Y' &&
               get(flash, base + CFI(0x13)) == AMD_COMMAND_SET;
  flash->size = found ? 1u << get(flash, base + CFI(0x27)) : 0;
  put(flash, base, RESET);
  irq_restore(enabled);
  return found;
}

IN_RAM bool flash_erase(const struct flash *flash, uintptr_t address) {
  bool enabled = irq_disable();
  command(flash, ERASE);
  unlock(flash);
  put(flash, address, SECTOR_ERASE);
  bool erased = finishes(flash, address);
  irq_restore(enabled);
  return erased;
}

IN_RAM bool flash_program(const struct flash *flash, uintptr_t address, const void *data,
                          size_t size) {
  const uint8_t *bytes = data;
  bool stored = true;
  for (uintptr_t at = address & -flash->width; stored && at < address + size; at += flash->width) {
    /* A byte of the word that lies outside the range is programmed as it already is. */
    unsigned value = 0;
    for (uintptr_t byte = at; byte < at + flash->width; byte++) {
      value = value << 8 | (byte - address < size ? bytes[byte - address] : *(volatile uint8_t *)byte);
    }
    bool enabled = irq_disable();
    command(flash, PROGRAM);
    put(flash, at, value);
    stored = finishes(flash, at) && get(flash, at) == value;
    irq_restore(enabled);
  }
  return stored;
}
