# The MB91403 with flash and SDRAM on its two external chip selects.
version: 1
extends: mb91403
memories:
  flash: {type: flash, size: 2 MiB, width: 16, chip-select: 6, address: 0x02000000}
  sdram: {type: sdram, size: 8 MiB, width: 16, chip-select: 7, address: 0x04000000}
