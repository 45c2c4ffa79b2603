# Fujitsu's starter kit for the MB91302, as eCos's port describes it. The PLL at x4 gives 60 MHz.
version: 1
chip: mb91302
crystal: 15 MHz
memories:
  dram: {type: ram, size: 4 KiB, address: 0x0003f000}
  iram: {type: ram, size: 4 KiB, address: 0x00018000}
  # An Am29DL640D. Images can give its offsets, or the addresses to which start-up code moves it.
  flash:
    type: flash
    size: 8 MiB
    width: 16
    chip-select: 0
    address: 0x01000000
    maker-id: 0x01
    device-id: [0x227e, 0x2202, 0x2201]
    sectors: [8 x 8 KiB, 126 x 64 KiB, 8 x 8 KiB]
    banks: [1 MiB, 3 MiB, 3 MiB, 1 MiB]
  sdram: {type: sdram, size: 8 MiB, width: 32, chip-select: 6, address: 0x02000000}
leds:
  led0: {pin: PG0}
  led1: {pin: PG1}
  led2: {pin: PG2}
  led3: {pin: PG3}
  led4: {pin: PG4}
  led5: {pin: PG5}
  led6: {pin: PG6}
  led7: {pin: PG7}
