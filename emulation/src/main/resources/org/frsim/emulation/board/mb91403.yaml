# The MB91403 booting from its own ROM. The PLL at x2 gives 33 MHz.
version: 1
chip: mb91403
crystal: 16.5 MHz
boot: internal
memories:
  rom: {type: rom, size: 256 KiB, chip-select: 0, address: 0x000c0000}
  ram: {type: ram, size: 64 KiB, chip-select: 1, address: 0x00100000}
  dram: {type: ram, size: 8 KiB, address: 0x00040000, executable: false}
i2c:
  eeprom: {type: eeprom, address: 0x50, size: 32 KiB}
  lm75: {type: lm75, address: 0x48, temperature: 25}
leds:
  led0: {pin: PA0, colour: green}
  led1: {pin: PA1, colour: red}
buttons:
  button0: {pin: PA2}
  button1: {pin: PA3}
  button2: {pin: INT6}
