# Another chip with the FR71 core, for which frsim has no description. Take the addresses and
# sizes from that chip's own manual.
version: 1
extends: fr71
crystal: 16 MHz
memories:
  dram: {size: 4 KiB, address: 0x0003f000}
  iram: {type: ram, size: 4 KiB, address: 0x00040000}
  flash: {type: flash, size: 4 MiB, width: 16, chip-select: 0, address: 0x00400000}
  sram: {type: ram, size: 512 KiB, chip-select: 1}
devices:
  utimer2: {type: u-timer, address: 0x74, vectors: 44}
  uart2: {type: uart, address: 0x70, vectors: [36, 37], clock: utimer2}
  timer2: {vectors: 40}
registers:
  pdr: {address: 0x0000, count: 20}
  ddr: {address: 0x0400, count: 8}
  dip-switches: {address: 0x08000000, width: 16, value: 0x00a5, read-only: true}
ignore-rules: [clock-limit, pll-range]
